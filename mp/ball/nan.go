package ball

// NaN returns a ball that is not finite. It serves a zero mp.Plane, which has no [Prec].
func (Ball) NaN() Ball { return undefined }
