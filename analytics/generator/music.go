package generator

import (
	"math/rand/v2"

	"github.com/mira/mira/analytics/prefs"
)

const paperItems = 9029

// paperGenres is Table 4 of Koch, Krupii and Hausheer (2017).
var paperGenres = []prefs.GenreSize{
	{Name: "pop", Items: 2004}, {Name: "rock", Items: 1633}, {Name: "hiphop", Items: 1397},
	{Name: "electronic", Items: 970}, {Name: "soul", Items: 784}, {Name: "chanson", Items: 543},
	{Name: "reggae", Items: 520}, {Name: "dance", Items: 467}, {Name: "metal", Items: 197},
	{Name: "jazz", Items: 159}, {Name: "disco", Items: 142}, {Name: "classical", Items: 96},
	{Name: "country", Items: 62}, {Name: "blues", Items: 55},
}

// musicModel is the model used when none is given, for genres listed largest
// first, or else for the paper's genres scaled to a number of items. The caching
// papers fit no preference model, so it is the BBC's with the changes that a few
// genres and mostly light users call for.
func musicModel(genres []prefs.GenreSize, items int) (*prefs.Model, error) {
	scale := 1.0
	if len(genres) == 0 {
		if genres = paperGenres; items > 0 {
			genres, scale = genres[:min(items, len(genres))], float64(items)/paperItems
		}
	}
	m, err := prefs.Preset("bbc-june")
	if err != nil {
		return nil, err
	}
	m.GenreCount, m.Appearance, m.Items, m.Ranking = len(genres), nil, nil, nil
	// Half as many genres a user: about four.
	m.Size.B *= 2
	// All users, not only regular ones, with the MIRA trace's mean of about 6.3 requests.
	m.MinLoad, m.Loading.Q = 1, 14
	for _, genre := range genres {
		m.Genres = append(m.Genres, prefs.Genre{
			Name: genre.Name, Items: genre.Items,
			// At the MIRA trace's size, the last items get about ten requests, that trace's minimum.
			Popularity: prefs.MZipf{Gamma: 1, Q: min(10, scale*float64(genre.Items)/20)},
			Appearance: 0.5 * float64(genre.Items) / float64(genres[0].Items),
			// The one ranking distribution that the preference paper states.
			Rank: prefs.DGamma{A: 2.95, B: 0.8},
		})
	}
	return m, nil
}

// drawMood follows the MIRA paper: 1% angry, and a third for each of the rest.
func drawMood(rng *rand.Rand) string {
	if rng.Float64() < 0.01 {
		return "angry"
	}
	return [...]string{"happy", "sad", "relaxed"}[rng.IntN(3)]
}
