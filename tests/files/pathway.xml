<?xml version="1.0"?>
<!-- An invented pathway: A -> B <-> C -> D, and a branch C -> E. -->
<pathway name="path:inv00001" org="inv" number="00001" title="Invented pathway">
    <entry id="1" name="inv:g1" type="gene" reaction="rn:R1"/>
    <entry id="2" name="inv:g2 inv:g3 inv:g4" type="gene" reaction="rn:R2"/>
    <entry id="3" name="inv:g5 inv:g6" type="gene" reaction="rn:R3"/>
    <entry id="4" name="inv:far inv:unknown" type="gene" reaction="rn:R4"/>
    <entry id="5" name="ko:K1" type="ortholog" reaction="rn:R5"/>
    <entry id="6" name="cpd:B" type="compound"><graphics name="Invented acid"/></entry>
    <relation entry1="1" entry2="3" type="ECrel"/>
    <reaction id="1" name="rn:R1" type="irreversible"><substrate name="cpd:A"/><product name="cpd:B"/></reaction>
    <reaction id="2" name="rn:R2" type="reversible"><substrate name="cpd:C"/><product name="cpd:B"/></reaction>
    <reaction id="3" name="rn:R3" type="irreversible"><substrate name="cpd:C"/><product name="cpd:D"/></reaction>
    <reaction id="4" name="rn:R4" type="irreversible"><substrate name="cpd:C"/><product name="cpd:E"/></reaction>
    <reaction id="5" name="rn:R5" type="irreversible"><substrate name="cpd:D"/><product name="cpd:A"/></reaction>
</pathway>
