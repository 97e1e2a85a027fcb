package bound

import "testing"

func TestRadius(t *testing.T) {
	if radius(1, 2, 0) != 0.5 || radius(1, 0, 0) != -1 {
		t.Fail()
	}
}
