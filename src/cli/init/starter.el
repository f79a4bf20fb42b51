# A starter ontology. `eland check` runs its tests, and `eland classify` shows its hierarchy.
# Each symbol has a word too: ⊑ is SubClassOf, ≡ is EquivalentTo, ⊓ is and, and ∃r.C is r some C.
ontology <http://example.org/starter>
prefix : <http://example.org/starter#>

role part-of transitive
# What is located in a part is located in the whole.
role located-in ∘ part-of ⊑ located-in

disjoint BodyPart, Disease

Heart ⊑ BodyPart
Lung ⊑ BodyPart
HeartValve ⊑ BodyPart ⊓ ∃part-of.Heart

Inflammation ⊑ Disease

class Valvulitis
  @label "inflammation of a heart valve"@en
  @comment "Nobody says here that it is a heart disease. That follows."@en
Valvulitis ⊑ Inflammation ⊓ ∃located-in.HeartValve

Pneumonia ⊑ Inflammation ⊓ ∃located-in.Lung

# A definition: whatever meets the right side is a heart disease.
HeartDisease ≡ Disease ⊓ ∃located-in.Heart

# Tests say what must follow, and what must not.
expect Valvulitis ⊑ HeartDisease
refute Pneumonia ⊑ HeartDisease
