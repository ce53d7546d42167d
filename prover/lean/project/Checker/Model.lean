import Checker.Lower.Geometry
import Checker.Lower.Reduction
/-! What the checker asks of a ring. -/

namespace Additions

class Model (R : Type) [CommRing R] extends Geometry R where
  /-- Reduction mod 2, where the ring has it. -/
  toBits : Option (Homomorphism R (Fin 2))
  /-- Guesses the scale of a row. Nothing rests on it. -/
  divide : R → R → R

end Additions
