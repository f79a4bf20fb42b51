if exists('b:current_syntax')
  finish
endif

syntax match ofnConstructor /\<\u\a\+\ze\s*(/
syntax match ofnAxiom /^\u\a\+\ze\s*(/
syntax match ofnIri /<[^<>[:space:]]*>/
syntax region ofnString start=/"/ skip=/\\./ end=/"/ contains=@Spell
syntax match ofnComment /#.*/
" A literal may span lines, but none of these starts inside one.
syntax sync match ofnStart grouphere NONE /^\%(Declaration\|AnnotationAssertion\|SubClassOf\)(/

highlight default link ofnConstructor Operator
highlight default link ofnAxiom Keyword
highlight default link ofnIri Constant
highlight default link ofnString String
highlight default link ofnComment Comment
highlight default link @lsp.mod.defined.ofn Function
highlight default link @lsp.typemod.class.unsatisfiable.ofn DiagnosticError

let b:current_syntax = 'ofn'
