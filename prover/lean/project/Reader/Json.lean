/-! A strict reader of JSON in UTF-8. Numbers are integers, and no name occurs twice in an object. -/

namespace Reader

inductive Json
  | null
  | bool (value : Bool)
  | integer (value : Int)
  | string (value : String)
  | list (items : Array Json)
  | object (members : List (String × Json))
  deriving Inhabited

/-- The state is the place of the next byte. -/
abbrev Parser := ReaderT ByteArray (EStateM String Nat)

@[inline] def peek : Parser Char := do
  let place ← get
  let bytes ← read
  return if h : place < bytes.size then Char.ofUInt8 bytes[place] else '\x00'

@[inline] def advance : Parser Unit := modify (· + 1)

def fail {α} (cause : String) : Parser α := do throw s!"byte {← get}: {cause}"

def expect (word : String) : Parser Unit :=
  word.toList.forM fun c => do if (← peek) = c then advance else fail s!"expected {word}"

partial def skipSpace : Parser Unit := do
  if (← peek).isWhitespace then advance; skipSpace

partial def digits (value : Nat) : Parser Nat := do
  let c ← peek
  if c.isDigit then advance; digits (10 * value + (c.toNat - '0'.toNat)) else return value

def natural : Parser Nat := do
  let c ← peek
  if c = '0' then advance; return 0
  if c.isDigit then digits 0 else fail "expected a value"

def escaped : Parser Char := do
  let c ← peek
  advance
  if c = 'u' then
    let code ← (List.range 4).foldlM (init := 0) fun code _ => do
      let some digit := "0123456789abcdef".toList.idxOf? (← peek).toLower | fail "expected a hexadecimal digit"
      advance; return 16 * code + digit
    if code.isValidChar then return Char.ofNat code else fail "a surrogate"
  match ("\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList).lookup c with
  | some meant => return meant
  | none => fail "an unknown escape"

/-- From after the opening quote. No certificate holds a character outside ASCII. -/
partial def text (so_far : String) : Parser String := do
  let c ← peek
  if c < ' ' || '~' < c then fail "expected a printable ASCII character"
  advance
  if c = '"' then return so_far
  text (so_far.push (← if c = '\\' then escaped else pure c))

/-- After an item: whether another follows. -/
@[inline] def continues (closing : Char) : Parser Bool := do
  skipSpace
  let c ← peek
  if c = ',' || c = closing then advance; return c = ',' else fail s!"expected , or {closing}"

mutual
partial def value (depth : Nat) : Parser Json := do
  if depth = 0 then fail "nested too deeply"
  skipSpace
  match ← peek with
  | '[' => advance; skipSpace; if (← peek) = ']' then advance; return .list #[] else items (depth - 1) #[]
  | '{' => advance; skipSpace; if (← peek) = '}' then advance; return .object [] else members (depth - 1) []
  | '"' => advance; .string <$> text ""
  | 'n' => expect "null"; return .null
  | 't' => expect "true"; return .bool true
  | 'f' => expect "false"; return .bool false
  | '-' => advance; return .integer (Int.negOfNat (← natural))
  | _ => return .integer (← natural)

partial def items (depth : Nat) (so_far : Array Json) : Parser Json := do
  let so_far := so_far.push (← value depth)
  if ← continues ']' then items depth so_far else return .list so_far

partial def members (depth : Nat) (so_far : List (String × Json)) : Parser Json := do
  skipSpace; expect "\""
  let name ← text ""
  if so_far.any (·.1 = name) then fail s!"the member {name.quote} occurs twice in one object"
  skipSpace; expect ":"
  let so_far := (name, ← value depth) :: so_far
  if ← continues '}' then members depth so_far else return .object so_far.reverse
end

def Json.parse (bytes : ByteArray) : Except String Json :=
  let whole : Parser Json := do
    let found ← value 400
    skipSpace
    if (← get) = bytes.size then return found else fail "expected the end"
  match whole bytes 0 with
  | .ok found _ => .ok found
  | .error cause _ => .error cause

abbrev Reading := Except String

def require (holds : Bool) (cause : String) : Reading Unit := if holds then pure () else throw cause

def Json.member? (json : Json) (name : String) : Option Json :=
  match json with
  | .object members => members.lookup name
  | _ => none

/-- Reads a member, and puts its name before any complaint. -/
def Json.at {α} (json : Json) (name : String) (read : Json → Reading α) : Reading α :=
  match json.member? name with
  | some found => (read found).mapError (s!"{name}: {·}")
  | none => throw s!"lacks the member {name}"

/-- Nothing that a certificate says may go unread. -/
def Json.only (json : Json) (names : List String) : Reading Unit :=
  match json with
  | .object members => members.forM fun (name, _) => require (names.contains name) s!"has the unknown member {name.quote}"
  | _ => throw "must be an object"

def Json.int : Json → Reading Int
  | .integer value => pure value
  | _ => throw "must be an integer"

def Json.nat : Json → Reading Nat
  | .integer (.ofNat value) => pure value
  | _ => throw "must be an integer from 0"

def Json.flag : Json → Reading Bool
  | .bool value => pure value
  | _ => throw "must be true or false"

def Json.word : Json → Reading String
  | .string value => pure value
  | _ => throw "must be a string"

@[specialize] def Json.array {α} (read : Json → Reading α) : Json → Reading (Array α)
  | .list items => items.mapM read
  | _ => throw "must be a list"

@[inline] def Json.each {α} (read : Json → Reading α) (json : Json) : Reading (List α) := Array.toList <$> json.array read

@[specialize] def Json.pair {α β : Type} (first : Json → Reading α) (second : Json → Reading β) : Json → Reading (α × β)
  | .list #[a, b] => return (← first a, ← second b)
  | _ => throw "must be a list of two"

def Json.orNull {α} (read : Json → Reading α) : Json → Reading (Option α)
  | .null => pure none
  | json => some <$> read json

def Json.ofNat (n : Nat) : Json := .integer n

partial def Json.print : Json → String
  | .null => "null"
  | .bool value => toString value
  | .integer value => toString value
  | .string value => value.quote
  | .list items => "[" ++ ", ".intercalate (items.toList.map print) ++ "]"
  | .object members => "{" ++ ", ".intercalate (members.map fun (name, value) => s!"{name.quote}: {value.print}") ++ "}"

end Reader
