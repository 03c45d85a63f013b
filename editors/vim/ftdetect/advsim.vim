autocmd BufNewFile,BufRead *.prog setfiletype advsim
