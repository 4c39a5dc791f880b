package popularity

// Model is a way to predict the next day's views.
type Model int

// The models. The zero value is the recommended one.
const (
	Hybrid       Model = iota // Multivariate below a cut-off age, Persistence from there on
	Univariate                // a multiple of the views so far (Szabo and Huberman)
	Multivariate              // a weighted sum of each day's views (Pinto et al.)
	Persistence               // the last day's views
	Median                    // the median of the days observed

	modelCount = iota
)

var modelNames = [modelCount]string{"hybrid", "ul", "ml", "persistence", "median"}

// Models returns every model, in the order of the tables.
func Models() []Model { return []Model{Univariate, Multivariate, Persistence, Median, Hybrid} }

// String returns the model's name in flags and tables.
func (m Model) String() string { return modelNames[m] }

func median(sorted []float64) float64 {
	n := len(sorted)
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}
