if exists('b:current_syntax')
  finish
endif

syntax match oboTitle /^\s*\[\%(Term\|Typedef\|Instance\)\]/
syntax match oboTag /^\s*[[:alnum:]_-]\+:/
syntax match oboTag /^\%(name\|comment\|remark\):/ nextgroup=oboText
syntax match oboText /\%(\\.\|[^!\\]\)\+/ contained
syntax match oboEscape /\\./
syntax region oboString start=/"/ skip=/\\./ end=/"/ oneline contains=oboEscape,@Spell
syntax keyword oboConstant true false EXACT NARROW BROAD RELATED
syntax match oboComment /!.*/

highlight default link oboTitle Title
highlight default link oboTag Keyword
highlight default link oboText String
highlight default link oboEscape SpecialChar
highlight default link oboString String
highlight default link oboConstant Constant
highlight default link oboComment Comment
highlight default link @lsp.mod.defined.obo Function
highlight default link @lsp.typemod.class.unsatisfiable.obo DiagnosticError

let b:current_syntax = 'obo'
