"""The structure that an architect's model lacks.

`casting` gives the roles, and `tiers` reads the storeys. Where a floor has no frame, `outlines`
puts a ring of beams round it, `bays` divides it and `stacks` places the columns. `links` joins the
columns that the model has, `floors` adds secondary beams, and `sizes` gives first sections.
`bracing` places shear walls, and `landings` holds up the stairs.
"""
