type 'a rep = Int : int rep
val rep : int rep
val zero : 'a rep -> 'a
