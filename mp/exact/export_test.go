package exact

// Separation is the bound behind the test for zero.
var Separation = Real.separation
