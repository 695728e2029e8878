[@@@system "hope"]
let negate : bool -> bool = function true -> false | false -> true
