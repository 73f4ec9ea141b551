if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax match orthoOperator "[-=<>&^|*~!'/\\′¬⊗∧∩⊓∨∪⊔→↔≡≤≥≠⊥]\|->[0-5]\|_|_\|:="
syntax match orthoBound "\<[01]\>"
syntax keyword orthoLogic using not and or forall exists
syntax match orthoKeyword "^\(goal\|refute\|axiom\|term\|def\|op\)\>" nextgroup=orthoName skipwhite
syntax match orthoKeyword "^theory\>" nextgroup=orthoTheory skipwhite
syntax match orthoName "\k\+\ze\(\s*[:(]\|\s\+using\>\)" contained
syntax match orthoTheory "\k\+" contained
syntax match orthoComment "#.*" contains=@Spell

highlight default link orthoOperator Operator
highlight default link orthoBound Number
highlight default link orthoLogic Keyword
highlight default link orthoKeyword Statement
highlight default link orthoName Function
highlight default link orthoTheory Type
highlight default link orthoComment Comment

let b:current_syntax = "ortho"
