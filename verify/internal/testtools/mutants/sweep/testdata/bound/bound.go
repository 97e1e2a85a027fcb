// Package bound has one check and one term that its test guards, and one of each that it does not.
package bound

func radius(defect, slope, rounding float64) float64 {
	if slope <= 0 || defect < 0 {
		return -1
	}
	return defect/slope + rounding
}
