package main

import (
	"bytes"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/stock"
)

const savedStock = "../../testdata/r/flstock.rds"

var ample = limits{Bytes: 1 << 20, Time: time.Minute, Jobs: 1}

func handlerWith(t *testing.T, l limits) http.Handler {
	t.Helper()
	handler, err := newHandler(l)
	require.NoError(t, err)
	return handler
}

// upload returns a request with a file, and the form's other fields as name=value.
func upload(t *testing.T, target, path string, fields ...string) *http.Request {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, err := form.CreateFormFile("file", path)
	require.NoError(t, err)
	_, err = file.Write(content)
	require.NoError(t, err)
	for _, field := range fields {
		name, value, _ := strings.Cut(field, "=")
		require.NoError(t, form.WriteField(name, value))
	}
	require.NoError(t, form.Close())
	r := httptest.NewRequestWithContext(t.Context(), http.MethodPost, target, &body)
	r.Header.Set("Content-Type", form.FormDataContentType())
	return r
}

func send(handler http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	return w
}

func TestThePointsAreThoseOfTheLibrary(t *testing.T) {
	assessment, err := stock.Open(savedStock, stock.ReadOptions{})
	require.NoError(t, err)
	o := ices.Options{Data: ices.DataOptions{Fill: true}, Blim: 300, Replicates: 20, Seed: 4}
	want, err := ices.Derive(t.Context(), assessment, o)
	require.NoError(t, err)
	wantJSON, err := json.Marshal(want.Points)
	require.NoError(t, err)

	w := send(handlerWith(t, ample), upload(t, "/points?replicates=20&seed=4", savedStock, "blim=300", "fbar="))
	require.Equal(t, http.StatusOK, w.Code, w.Body)
	var got struct{ Points json.RawMessage }
	require.NoError(t, json.Unmarshal(w.Body.Bytes(), &got))
	require.JSONEq(t, string(wantJSON), string(got.Points))
}

func TestTheReportAndTheFormAreServed(t *testing.T) {
	handler := handlerWith(t, ample)
	w := send(handler, upload(t, "/report?replicates=20", savedStock))
	require.Equal(t, http.StatusOK, w.Code, w.Body)
	require.Contains(t, w.Header().Get("Content-Type"), "text/html")
	require.Contains(t, w.Body.String(), "<img")

	w = send(handler, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/", nil))
	require.Contains(t, w.Body.String(), `type="file"`)
}

func TestRefusals(t *testing.T) {
	fromElsewhere := upload(t, "/points", savedStock)
	fromElsewhere.Header.Set("Sec-Fetch-Site", "cross-site")
	cases := []struct {
		name    string
		request *http.Request
		status  int
		says    string
	}{
		{
			name:    "no form",
			request: httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/points", strings.NewReader("x")),
			status:  http.StatusBadRequest, says: `the field "file"`,
		},
		{
			name: "two files", request: upload(t, "/points", savedStock, "file=x"),
			status: http.StatusBadRequest, says: "has 2",
		},
		{
			name: "an unknown setting", request: upload(t, "/points?blimm=3", savedStock),
			status: http.StatusBadRequest, says: "blimm: there is no such setting",
		},
		{
			name: "a setting given twice", request: upload(t, "/points?blim=3", savedStock, "blim=4"),
			status: http.StatusBadRequest, says: "more than once",
		},
		{
			name: "a Blim of zero", request: upload(t, "/points?blim=0", savedStock),
			status: http.StatusBadRequest, says: "above zero",
		},
		{
			name: "a mistyped number in the file", request: upload(t, "/points", "../../testdata/refused/typo.csv"),
			status: http.StatusUnprocessableEntity, says: "line 4, column 2",
		},
		{
			name: "several stocks", request: upload(t, "/points", "../../testdata/r/flstocks.RData"),
			status: http.StatusUnprocessableEntity, says: "Assessment",
		},
		{
			name: "too many replicates", request: upload(t, "/points?replicates=999999999", savedStock),
			status: http.StatusRequestEntityTooLarge, says: "Replicates",
		},
		{name: "a page from elsewhere", request: fromElsewhere, status: http.StatusForbidden, says: "cross-origin"},
	}
	// There is room for one job, so a refusal that kept its place would fail the next case.
	handler := handlerWith(t, ample)
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			w := send(handler, c.request)
			require.Equal(t, c.status, w.Code, w.Body)
			require.Contains(t, w.Body.String(), c.says)
		})
	}
}

func TestTheLimitOnSize(t *testing.T) {
	w := send(handlerWith(t, limits{Bytes: 500, Time: time.Minute, Jobs: 1}), upload(t, "/points", savedStock))
	require.Equal(t, http.StatusRequestEntityTooLarge, w.Code)
	require.Contains(t, w.Body.String(), "500 bytes")
}

func TestTheLimitOnTime(t *testing.T) {
	w := send(handlerWith(t, limits{Bytes: 1 << 20, Time: time.Nanosecond, Jobs: 1}), upload(t, "/points", savedStock))
	require.Equal(t, http.StatusServiceUnavailable, w.Code)
	require.Contains(t, w.Body.String(), "more than the limit")
}

func TestTheLimitOnJobs(t *testing.T) {
	handler := handlerWith(t, ample)
	body, client := io.Pipe()
	slow := upload(t, "/points", savedStock)
	slow.Body = body
	ended := make(chan int)
	go func() { ended <- send(handler, slow).Code }()

	// Once the handler has read a byte, its job has begun.
	_, err := client.Write([]byte("-"))
	require.NoError(t, err)
	require.Equal(t, http.StatusTooManyRequests, send(handler, upload(t, "/points", savedStock)).Code)

	require.NoError(t, client.Close())
	require.Equal(t, http.StatusBadRequest, <-ended)
}

func TestLimitsOfZeroAreRefused(t *testing.T) {
	_, err := newHandler(limits{})
	require.ErrorContains(t, err, "above zero")
}
