package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"mpwalsh/mp/loop"
)

// progress shows the stage of a long run on a terminal, and nothing anywhere else.
type progress struct {
	mu      sync.Mutex
	start   time.Time
	latest  loop.Progress
	bar     *progressbar.ProgressBar // nil until the run has proved long
	stopped bool
}

func startProgress(stderr io.Writer) *progress {
	p := &progress{start: time.Now(), latest: loop.Progress{Stage: "reading the input"}}
	if file, isFile := stderr.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		go func() {
			const patience, frame = 500 * time.Millisecond, 100 * time.Millisecond
			time.Sleep(patience)
			for p.draw(stderr) {
				time.Sleep(frame)
			}
		}()
	}
	return p
}

func (p *progress) report(latest loop.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.latest = latest
}

// draw reports false once the display is stopped. A display that fails is no reason
// to fail the run, so its errors are dropped.
func (p *progress) draw(stderr io.Writer) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return false
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(-1, progressbar.OptionSetWriter(stderr), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish())
	}
	description := p.latest.Stage
	if p.latest.Total > 0 {
		description += fmt.Sprintf(": %d of %d", p.latest.Done, p.latest.Total)
	}
	p.bar.Describe(fmt.Sprintf("%s (%v)", description, time.Since(p.start).Truncate(time.Second)))
	_ = p.bar.Add(1)
	return true
}

// aside clears the display for other output.
func (p *progress) aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil && !p.stopped {
		_ = p.bar.Clear()
	}
	write()
}

func (p *progress) stop() { p.aside(func() { p.stopped = true }) }
