#!/usr/bin/env bash
# Gives the editors' files, and the manual page, to the tools that they are for.
set -euo pipefail
advsim=$PWD/cli/advsim editors=$PWD/editors
cd "$TEST_TMPDIR"
echo 'process p { while flip(1, 2) == none { x = "a#b" } }  # if' >sample.prog

vim -es -N -u NONE -i NONE --cmd "set runtimepath^=$editors/vim" --cmd 'syntax on' sample.prog \
  -c "call writefile([join(map([1, 9, 13, 19, 24, 33, 46, 58], 'synIDattr(synID(1, v:val, 1), \"name\")[6:]'))], 'colours')" -c 'q!'
diff colours - <<<'Declaration  Statement BuiltIn Number Constant Word Comment'

cat >sample.tex <<'TEX'
\documentclass{article}
\usepackage{advsim-listings}
\newcommand\found[1]{\typeout{keyword found}#1}
\begin{document}
\lstinputlisting[language=advsim, keywordstyle=\found]{sample.prog}
\end{document}
TEX
HOME=$PWD TEXINPUTS=$editors/latex: pdflatex -interaction=nonstopmode -halt-on-error sample.tex >latex.log
(($(grep -c 'keyword found' latex.log) == 4))

node - "$editors/vscode" <<'JS'
const read = (path) => require(`${process.argv[2]}/${path}`);
const {languages, grammars} = read('package.json').contributes;
read(languages[0].configuration);
const {patterns} = read(grammars[0].path);
const tokens = require('fs').readFileSync('sample.prog', 'utf8').matchAll(
  new RegExp(patterns.map(({match}, i) => `(?<p${i}>${match})`).join('|'), 'g'));
require('assert').deepStrictEqual(
  [...tokens].map(({groups}) => patterns.find((_, i) => groups[`p${i}`]).name.split('.')[0]),
  ['storage', 'keyword', 'support', 'constant', 'constant', 'constant', 'string', 'comment']);
JS

"$advsim" --manual_page | groff -man -ww -Tutf8 -P-cbou 2>warnings | grep 'max_states' >/dev/null
diff /dev/null warnings
