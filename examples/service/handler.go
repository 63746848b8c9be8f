package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/fishref/fishref"
)

//go:embed form.html
var uploadForm []byte

// limits bound what one request can cost.
type limits struct {
	Bytes int64
	Time  time.Duration
	// Jobs bounds the memory too, since a small file may unpack to a large one.
	Jobs int
}

type service struct {
	limits
	// running holds a token for each job under way.
	running chan struct{}
}

func newHandler(l limits) (http.Handler, error) {
	if l.Bytes <= 0 || l.Time <= 0 || l.Jobs <= 0 {
		return nil, errors.New("the limits on size, time and jobs must be above zero")
	}
	s := service{limits: l, running: make(chan struct{}, l.Jobs)}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(uploadForm) })
	mux.Handle("POST /points", s.handler(answer{contentType: "application/json", write: writePoints}))
	mux.Handle("POST /report", s.handler(answer{contentType: "text/html; charset=utf-8", write: writeReport}))

	// A page from elsewhere must not set a visitor's own machine to work.
	return http.NewCrossOriginProtection().Handler(mux), nil
}

func (s service) handler(a answer) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.running <- struct{}{}:
		default:
			http.Error(w, "the service is busy; try again shortly", http.StatusTooManyRequests)
			return
		}

		r.Body = http.MaxBytesReader(w, r.Body, s.Bytes)
		j, err := readJob(r)
		if err != nil {
			<-s.running
			s.refuse(w, err, http.StatusBadRequest)
			return
		}
		body, err := s.runInTime(r.Context(), j, a)
		if err != nil {
			s.refuse(w, err, http.StatusUnprocessableEntity)
			return
		}
		w.Header().Set("Content-Type", a.contentType)
		_, _ = w.Write(body) // the client has gone, and there is no one to tell
	}
}

// runInTime gives up at the time limit. Reading a file cannot be interrupted, so the job
// keeps its token until it has really ended.
func (s service) runInTime(ctx context.Context, j job, a answer) ([]byte, error) {
	type outcome struct {
		body []byte
		err  error
	}
	ctx, cancel := context.WithTimeout(ctx, s.Time)
	defer cancel()

	ended := make(chan outcome, 1)
	go func() {
		body, err := j.run(ctx, a)
		<-s.running
		ended <- outcome{body: body, err: err}
	}()
	select {
	case o := <-ended:
		return o.body, o.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// refuse answers with the error's message, which names the cause and the place.
func (s service) refuse(w http.ResponseWriter, err error, status int) {
	var tooLong *http.MaxBytesError
	switch {
	case errors.As(err, &tooLong):
		err = fmt.Errorf("the upload is over the limit of %d bytes", s.Bytes)
		status = http.StatusRequestEntityTooLarge
	case errors.Is(err, fishref.ErrTooLarge):
		status = http.StatusRequestEntityTooLarge
	case errors.Is(err, context.DeadlineExceeded):
		err = fmt.Errorf("the analysis took more than the limit of %v", s.Time)
		status = http.StatusServiceUnavailable
	}
	http.Error(w, err.Error(), status)
}
