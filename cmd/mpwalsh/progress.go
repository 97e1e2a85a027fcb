package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"mpwalsh/mp/loop"
)

const (
	patience = 500 * time.Millisecond // before the display appears
	frame    = 100 * time.Millisecond
	// margin is the columns of the spinner and its spaces, of an echoed ^C, and the last, which may wrap.
	margin = 7
)

// progress records the stage of a run, and shows it if the run is long and has a terminal.
type progress struct {
	terminal io.Writer
	start    time.Time
	// latest is outside the lock, so that a timeout can read it while a terminal blocks.
	latest atomic.Pointer[loop.Progress]

	mu      sync.Mutex
	bar     *progressbar.ProgressBar // nil while nothing is shown
	columns int                      // of the terminal, when bar was made
	pauses  int
	resumed time.Time
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{terminal: stderr, start: time.Now(), resumed: time.Now()}
	p.report(loop.Progress{Stage: "reading the input"})
	return p
}

// animate draws until done is closed, if there is a terminal to draw on.
func (p *progress) animate(done <-chan struct{}) {
	file, isFile := p.terminal.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return
	}
	for {
		select {
		case <-done:
			return
		case now := <-time.After(frame):
			columns, _, err := term.GetSize(int(file.Fd()))
			if err != nil || columns == 0 {
				columns = 80
			}
			p.draw(now, columns)
		}
	}
}

func (p *progress) report(latest loop.Progress) { p.latest.Store(&latest) }

// draw drops the display's errors, which are no reason to fail the run.
func (p *progress) draw(now time.Time, columns int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.pauses > 0 || now.Sub(p.resumed) < patience || columns <= margin {
		return
	}
	if p.bar == nil || columns < p.columns { // the old bar would erase past the new edge
		p.bar = progressbar.NewOptions(-1, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish())
	}
	p.columns = columns
	p.bar.Describe(describeProgress(*p.latest.Load(), now.Sub(p.start), columns-margin))
	_ = p.bar.Add(1)
}

// describeProgress fits a width by cutting the stage first, and the count last.
func describeProgress(latest loop.Progress, elapsed time.Duration, width int) string {
	numbers := fmt.Sprintf(" (%v)", elapsed.Truncate(time.Second))
	if latest.Total > 0 {
		numbers = fmt.Sprintf(": %d of %d", latest.Done, latest.Total) + numbers
	}
	stage := fmt.Sprintf("%.*s", max(width-len(numbers), 0), latest.Stage)
	return fmt.Sprintf("%.*s", width, strings.TrimLeft(stage+numbers, ": "))
}

// pause clears the display, and keeps it off until resume is called.
func (p *progress) pause() (resume func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.pauses++; p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.pauses--
		p.resumed = time.Now()
	}
}

func (p *progress) stop() { p.pause() }
