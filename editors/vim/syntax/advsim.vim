" Colours advsim's program language.
if exists('b:current_syntax')
  finish
endif

syntax keyword advsimDeclaration claims cost function implementation include invariant let local maximize minimize node operation param process schedule shared state stop strategy type weak when
syntax keyword advsimStatement assert atomic avoid await break continue else for if in new optional prefer require return upon while
syntax keyword advsimBuiltIn all any max min sum tuple choose flip quorum
syntax keyword advsimConstant empty false full none ok true
syntax match advsimNumber /\<\d\w*/
syntax region advsimWord start=/"/ skip=/\\./ end=/"/ oneline
syntax match advsimComment /#.*/ contains=@Spell

highlight default link advsimDeclaration Type
highlight default link advsimStatement Statement
highlight default link advsimBuiltIn Function
highlight default link advsimConstant Constant
highlight default link advsimNumber Number
highlight default link advsimWord String
highlight default link advsimComment Comment

let b:current_syntax = 'advsim'
