package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/rogpeppe/go-internal/testscript"
)

// scriptLastFM is "lastfm". It starts a stand-in for Last.fm at $LASTFM, which
// knows the key "good" and one track.
func scriptLastFM(ts *testscript.TestScript, _ bool, _ []string) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.FormValue("api_key") != "good":
			fmt.Fprint(w, `{"error":10,"message":"Invalid API key"}`)
		case r.FormValue("artist") == "Example Band" && r.FormValue("track") == "Song":
			fmt.Fprint(w, `{"toptags":{"tag":[{"name":"Hip-Hop","count":100},{"name":"calm","count":50},{"name":"pop","count":3}]}}`)
		default:
			fmt.Fprint(w, `{"error":6,"message":"Track not found"}`)
		}
	}))
	ts.Defer(server.Close)
	ts.Setenv("LASTFM", server.URL)
}
