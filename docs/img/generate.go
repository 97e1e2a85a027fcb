// Package img holds the manual's pictures. "go generate" draws them all again.
package img

//go:generate -command mpwalsh go run ../../cmd/mpwalsh
//go:generate mpwalsh plot --shapes "polygon(-1-i, 1-i, 1, 0, i, -1+i) segment(3+i, 4+3i) ellipse(-3+2i, 1+i, 1/2)" -o shapes.png
//go:generate mpwalsh plot --intervals "[-1,-0.3] [0.1,1]" -o two.png
//go:generate mpwalsh study --bits 53 --methods paper,kammerer,newton,closed-form --plot study.png
//go:generate mpwalsh study --family chebyshev --plot chebyshev.png
//go:generate mpwalsh study --example five-intervals --plot convergence.png
//go:generate go run ../krylov -o krylov.png
