" Highlighting for Eland. The server's semantic tokens tell the kinds of name apart.

if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,-,:,',192-255
" Every line can be read on its own, but for the role statement that it may continue.
syntax sync minlines=20

syntax keyword elandOperator and or not some only min max exactly value inverse
syntax keyword elandRelation SubClassOf EquivalentTo in
syntax keyword elandConstant Thing Nothing Self true false
syntax match elandOperator /[⊓⊔¬∃∀≥≤=∘⁻]\|\^\^/
syntax match elandRelation /[⊑≡∈]\|<=\|==/
syntax match elandConstant /[⊤⊥]/
syntax match elandNumber /\<-\?\d\+\%(\.\d\+\)\?\%([eE][-+]\?\d\+\)\?\>/
syntax match elandIri /<\%(=\s\)\@![^[:space:]<>]*>/
syntax match elandHint /|\%([^|\\]\|\\.\)*|/
syntax match elandAnnotation /^\s\+\zs@\k*/
syntax match elandEscape /\\./ contained
syntax region elandString start=/"/ skip=/\\./ end=/"\%(@[-[:alnum:]]\+\)\?\|$/ contains=elandEscape,@Spell
syntax region elandString start=/\k\@1<!'/ skip=/\\./ end=/'\%(@[-[:alnum:]]\+\)\?\|$/ contains=elandEscape,@Spell
syntax match elandComment /#.*/ contains=@Spell

" These words are reserved only where they open a statement.
syntax match elandHeader /^\%(ontology\|prefix\|import\|profile\)\>/
syntax match elandTest /^\%(expect\|refute\)\>/
syntax match elandKeyword /\%(^\|\%(^\%(expect\|refute\) \)\@7<=\)\%(class\|individual\|data\|annotation\|gfp\|disjoint\|same\|different\|owl\)\>/
syntax region elandRole matchgroup=elandKeyword start=/\%(^\|\%(^\%(expect\|refute\) \)\@7<=\)role\>/ end=/^\ze[^[:space:]#]/
      \ contains=ALLBUT,elandEscape,elandRole,elandHeader,elandTest,elandKeyword
syntax keyword elandTrait contained o domain range inverse-of transitive reflexive irreflexive symmetric asymmetric
syntax keyword elandTrait contained functional inverse-functional

highlight default link elandOperator Operator
highlight default link elandRelation Statement
highlight default link elandConstant Constant
highlight default link elandNumber Number
highlight default link elandIri Constant
highlight default link elandHint SpecialComment
highlight default link elandAnnotation PreProc
highlight default link elandEscape SpecialChar
highlight default link elandString String
highlight default link elandComment Comment
highlight default link elandHeader Include
highlight default link elandTest Statement
highlight default link elandKeyword Keyword
highlight default link elandTrait Keyword
highlight default link @lsp.mod.defined.eland Function
highlight default link @lsp.mod.unsatisfiable.eland DiagnosticError
highlight default link @lsp.typemod.class.unsatisfiable.eland DiagnosticError

let b:current_syntax = 'eland'
