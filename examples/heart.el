# Diseases of the heart. Nobody says here that endocarditis is one: the reasoner finds that out.
ontology <http://example.org/heart>
prefix : <http://example.org/heart#>

role part-of transitive
  @comment "A part of a part is a part."
role has-site ∘ part-of ⊑ has-site
  @comment "What is in a part is in the whole."

# Anatomy

class BodyPart
  @label "body part"
class Heart
  @label "heart"
class Lung
  @label "lung"
class Lining
  @label "lining"
class Endocardium
  @label "endocardium"
  @comment "The inner lining of the heart."
class Pericardium
  @label "pericardium"
  @comment "The sac around the heart."
class Myocardium
  @label "myocardium"
  @comment "The muscle of the heart."

Heart ⊑ BodyPart
Lung ⊑ BodyPart
Lining ⊑ BodyPart
Endocardium ⊑ Lining ⊓ ∃part-of.Heart
Pericardium ⊑ Lining ⊓ ∃part-of.Heart
Myocardium ⊑ BodyPart ⊓ ∃part-of.Heart

# Diseases

class Disease
  @label "disease"
class Inflammation
  @label "inflammation"
class Infarction
  @label "infarction"
class HeartDisease
  @label "heart disease"
class Endocarditis
  @label "endocarditis"
  @comment "Inflammation of the inner lining of the heart."
class Pericarditis
  @label "pericarditis"
class Pneumonia
  @label "pneumonia"
class HeartAttack
  @label "heart attack"

disjoint BodyPart, Disease
Inflammation ⊑ Disease
Infarction ⊑ Disease

HeartDisease ≡ Disease ⊓ ∃has-site.Heart
Endocarditis ≡ Inflammation ⊓ ∃has-site.Endocardium
Pericarditis ≡ Inflammation ⊓ ∃has-site.Pericardium
Pneumonia ≡ Inflammation ⊓ ∃has-site.Lung
HeartAttack ≡ Infarction ⊓ ∃has-site.Myocardium

# Tests

expect Endocarditis ⊑ HeartDisease
expect HeartAttack ⊑ HeartDisease
refute Pneumonia ⊑ HeartDisease
