package device

import "time"

// Result is what [Run] found.
type Result struct {
	Options         Options // with the defaults filled in
	Users           []User
	Scores          []Score          // by window, then by policy
	Recommendations []Recommendation // with [Options.Recommend]
	Skipped         []Skipped
	Feature         string // the descriptor of the feature policies, if there is one
	Synthetic       bool   // the trace or the catalog is made up
}

// User is a heavy user.
type User struct {
	ID   string
	Size int // the cache, in items: the mean plays on the days with any

	number int32
}

// Skipped is a policy that the input does not allow.
type Skipped struct{ Policy, Reason string }

// Score is how well one policy did under one schedule.
type Score struct {
	Policy string // "feature:NAME" for each descriptor under [AllFeatures]
	Window Window
	Needs  Needs

	Precision, Recall, F1 Estimate

	// Bytes are counted in every window. An item is wasted if it is not played
	// before it leaves the cache or the trace ends.
	BytesPrefetched, BytesWasted int64

	Users []UserScore
}

// Estimate is a mean over users, with its 95% confidence interval.
type Estimate struct{ Mean, Low, High float64 }

// UserScore pools the windows in which one user played something, after the
// window of their first play. An item counts once a window.
type UserScore struct {
	User                  string
	Precision, Recall, F1 float64

	hits []uint16
}

// Windows returns the number of windows that were scored.
func (u UserScore) Windows() int { return len(u.hits) }

// Recommendation is one place in a user's list for the window after the trace.
type Recommendation struct {
	Policy string
	Window Window
	Start  time.Time
	User   string
	Rank   int // from 1
	Item   string
	Score  float64 // on the policy's own scale
}
