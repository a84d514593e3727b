"""Converting between the cells of a worksheet and the types that the calculations use."""
