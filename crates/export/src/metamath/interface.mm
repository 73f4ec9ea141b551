$( What proofs assume of ql.mm: the order of its variables, and how it states its axioms, the two
   laws and the rules that they cite. $)

$c ( ) = =< C == v ^ ' 0 1 ->1 term |- $.
$v a b c d e f g h j k l i m n p q r t u w x y z a0 a1 a2 b0 b1 b2 c0 c1 c2 p0 p1 p2 $.
wva $f term a $. wvb $f term b $. wvc $f term c $. wvd $f term d $. wve $f term e $.
wvf $f term f $. wvg $f term g $. wvh $f term h $. wvj $f term j $. wvk $f term k $.
wvl $f term l $. wvi $f term i $. wvm $f term m $. wvn $f term n $. wvp $f term p $.
wvq $f term q $. wvr $f term r $. wvt $f term t $. wvu $f term u $. wvw $f term w $.
wvx $f term x $. wvy $f term y $. wvz $f term z $. wva0 $f term a0 $. wva1 $f term a1 $.
wva2 $f term a2 $. wvb0 $f term b0 $. wvb1 $f term b1 $. wvb2 $f term b2 $. wvc0 $f term c0 $.
wvc1 $f term c1 $. wvc2 $f term c2 $. wvp0 $f term p0 $. wvp1 $f term p1 $. wvp2 $f term p2 $.

wn $a term a ' $.
wo $a term ( a v b ) $.
wa $a term ( a ^ b ) $.
wt $a term 1 $.
wf $a term 0 $.
tb $a term ( a == b ) $.
wi1 $a term ( a ->1 b ) $.

$( Ortholattices. $)
ax-a1 $a |- a = a ' ' $.
ax-a2 $a |- ( a v b ) = ( b v a ) $.
ax-a3 $a |- ( ( a v b ) v c ) = ( a v ( b v c ) ) $.
ax-a4 $a |- ( a v ( b v b ' ) ) = ( b v b ' ) $.
ax-a5 $a |- ( a v ( a ' v b ) ' ) = a $.
${ ax-r1.1 $e |- a = b $. ax-r1 $a |- b = a $. $}
${ ax-r2.1 $e |- a = b $. ax-r2.2 $e |- b = c $. ax-r2 $a |- a = c $. $}
${ ax-r4.1 $e |- a = b $. ax-r4 $a |- a ' = b ' $. $}
${ ax-r5.1 $e |- a = b $. ax-r5 $a |- ( a v c ) = ( b v c ) $. $}
df-a $a |- ( a ^ b ) = ( a ' v b ' ) ' $.
df-t $a |- 1 = ( a v a ' ) $.
df-f $a |- 0 = 1 ' $.
${ df-le1.1 $e |- ( a v b ) = b $. df-le1 $a |- a =< b $. $}
${ df-le2.1 $e |- a =< b $. df-le2 $a |- ( a v b ) = b $. $}
${ df-c1.1 $e |- a = ( ( a ^ b ) v ( a ^ b ' ) ) $. df-c1 $a |- a C b $. $}
${ df-c2.1 $e |- a C b $. df-c2 $a |- a = ( ( a ^ b ) v ( a ^ b ' ) ) $. $}
id $p |- a = a $= ? $.
${ 2or.1 $e |- a = b $. 2or.2 $e |- c = d $. 2or $p |- ( a v c ) = ( b v d ) $= ? $. $}
ancom $p |- ( a ^ b ) = ( b ^ a ) $= ? $.
${ 2an.1 $e |- a = b $. 2an.2 $e |- c = d $. 2an $p |- ( a ^ c ) = ( b ^ d ) $= ? $. $}
anor3 $p |- ( a ' ^ b ' ) = ( a v b ) ' $= ? $.
oran3 $p |- ( a ' v b ' ) = ( a ^ b ) ' $= ? $.
dff $p |- 0 = ( a ^ a ' ) $= ? $.
${ letr.1 $e |- a =< b $. letr.2 $e |- b =< c $. letr $p |- a =< c $= ? $. $}
${ bltr.1 $e |- a = b $. bltr.2 $e |- b =< c $. bltr $p |- a =< c $= ? $. $}
${ lbtr.1 $e |- a =< b $. lbtr.2 $e |- b = c $. lbtr $p |- a =< c $= ? $. $}
${ bile.1 $e |- a = b $. bile $p |- a =< b $= ? $. $}
${ lebi.1 $e |- a =< b $. lebi.2 $e |- b =< a $. lebi $p |- a = b $= ? $. $}
le1 $p |- a =< 1 $= ? $.
le0 $p |- 0 =< a $= ? $.
leid $p |- a =< a $= ? $.
${ lecon.1 $e |- a =< b $. lecon $p |- b ' =< a ' $= ? $. $}
leo $p |- a =< ( a v b ) $= ? $.
leor $p |- a =< ( b v a ) $= ? $.
lea $p |- ( a ^ b ) =< a $= ? $.
lear $p |- ( a ^ b ) =< b $= ? $.
${ lel2or.1 $e |- a =< b $. lel2or.2 $e |- c =< b $. lel2or $p |- ( a v c ) =< b $= ? $. $}
${ ler2an.1 $e |- a =< b $. ler2an.2 $e |- a =< c $. ler2an $p |- a =< ( b ^ c ) $= ? $. $}

$( Definitions, further axioms, and the laws. $)
df-b $a |- ( a == b ) = ( ( a ' v b ' ) ' v ( a v b ) ' ) $.
df-i1 $a |- ( a ->1 b ) = ( a ' v ( a ^ b ) ) $.
${ ax-wom.1 $e |- ( a ' v ( a ^ b ) ) = 1 $. ax-wom $a |- ( b v ( a ' ^ b ' ) ) = 1 $. $}
${ r3.1 $e |- ( c v c ' ) = ( ( a ' v b ' ) ' v ( a v b ) ' ) $. ax-r3 $a |- a = b $. $}
${ oml2.1 $e |- a =< b $. oml2 $a |- ( a v ( a ' ^ b ) ) = b $. $}
${ oad.1 $e |- e = ( ( ( a ^ c ) v ( ( a ->1 d ) ^ ( c ->1 d ) ) ) ^ ( ( b ^ c ) v ( ( b ->1 d ) ^ ( c ->1 d ) ) ) )
  $. oad.2 $e |- f = ( ( ( a ^ b ) v ( ( a ->1 d ) ^ ( b ->1 d ) ) ) v e ) $. oad.3 $e |- h =< ( a ->1 d ) $. oad.4 $e
  |- j =< f $. oad.5 $e |- k =< f $. oad.6 $e |- ( h ^ ( b ->1 d ) ) =< k $. ax-oadist $a |- ( h ^ ( j v k ) ) = ( ( h
  ^ j ) v ( h ^ k ) ) $. $}
ax-3oa $a |- ( ( a ->1 c ) ^ ( ( a ^ b ) v ( ( a ->1 c ) ^ ( b ->1 c ) ) ) ) =< ( b ->1 c ) $.
${ oal4.1 $e |- a =< b ' $. oal4.2 $e |- c =< d ' $. ax-oal4 $a |- ( ( a v b ) ^ ( c v d ) ) =< ( b v ( a ^ ( c v ( (
  a v c ) ^ ( b v d ) ) ) ) ) $. $}
${ oal6.1 $e |- a =< b ' $. oal6.2 $e |- c =< d ' $. oal6.3 $e |- e =< f ' $. ax-oa6 $a |- ( ( ( a v b ) ^ ( c v d ) )
  ^ ( e v f ) ) =< ( b v ( a ^ ( c v ( ( ( a v c ) ^ ( b v d ) ) ^ ( ( ( a v e ) ^ ( b v f ) ) v ( ( c v e ) ^ ( d v f
  ) ) ) ) ) ) ) $. $}
ax-4oa $a |- ( ( a ->1 d ) ^ ( ( ( a ^ b ) v ( ( a ->1 d ) ^ ( b ->1 d ) ) ) v ( ( ( a ^ c ) v ( ( a ->1 d ) ^ ( c ->1
  d ) ) ) ^ ( ( b ^ c ) v ( ( b ->1 d ) ^ ( c ->1 d ) ) ) ) ) ) =< ( b ->1 d ) $.
ax-newstateeq $a |- ( ( ( a ->1 b ) ->1 ( c ->1 b ) ) ^ ( ( a ->1 c ) ^ ( b ->1 a ) ) ) =< ( c ->1 a ) $.
ax-wdol $a |- ( ( a == b ) v ( a == b ' ) ) = 1 $.
ax-ml $a |- ( ( a v b ) ^ ( a v c ) ) =< ( a v ( b ^ ( a v c ) ) ) $.
${ mlduali.1 $e |- a =< c $. mlduali $a |- ( ( a v b ) ^ c ) = ( a v ( b ^ c ) ) $. $}
${ arg.1 $e |- ( ( a0 v b0 ) ^ ( a1 v b1 ) ) =< ( a2 v b2 ) $. ax-arg $a |- ( ( a0 v a1 ) ^ ( b0 v b1 ) ) =< ( ( ( a0
  v a2 ) ^ ( b0 v b2 ) ) v ( ( a1 v a2 ) ^ ( b1 v b2 ) ) ) $. $}
