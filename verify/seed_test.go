package verify_test

import "flag"

// Property tests are seeded, unless the command line says otherwise.
func init() {
	if flag.Set("rapid.seed", "1") != nil || flag.Set("rapid.checks", "8") != nil || flag.Set("rapid.nofailfile", "true") != nil {
		panic("rapid has no such flag")
	}
}
