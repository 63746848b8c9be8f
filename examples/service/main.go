// Service shows how to embed the library in a web service. It takes an uploaded
// assessment, and returns its ICES reference points or the report on them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"time"
)

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the `address` to listen on; the service has no login")
	var l limits
	flag.Int64Var(&l.Bytes, "max-bytes", 32<<20, "the largest upload")
	flag.DurationVar(&l.Time, "timeout", time.Minute, "the longest that an analysis may take")
	flag.IntVar(&l.Jobs, "jobs", 2, "the most analyses that run at once")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("service takes no path, and was given %s; upload the file to it", flag.Arg(0))
	}
	if err := serve(*address, l); err != nil {
		log.Fatal(err)
	}
}

// serve answers requests until it is interrupted.
func serve(address string, l limits) error {
	handler, err := newHandler(l)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "listening on http://%s\n", listener.Addr())

	// A client gets as long to send its file, and to take the answer, as the analysis does.
	server := &http.Server{Handler: handler, ReadTimeout: l.Time, WriteTimeout: 3 * l.Time}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	err = server.Serve(listener)
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}
