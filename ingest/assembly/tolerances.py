"""How far a drawing may miss and still be understood. Lengths are in metres."""

ROUNDING = 0.002  # a size this near to a limit was meant to be at it
TOUCH = 0.02  # faces this near are in contact: the slack of careful modelling
SLIVER = 0.10  # narrower than this is no panel, pier or gap that anyone meant
REACH = 0.15  # a beam that stops this short of a support, or runs this far past, ends on it
STACK_GAP = 0.50  # a column or wall that stops this short of the next member reaches it
FLOOR_BAND = 0.60  # what is this near to a floor's level, a beam's depth or so, is of that floor
HEADROOM = 1.80  # levels nearer than this have no storey between them

LIGHTEST = 0.01  # kN: a load less than this is the noise of the geometry
