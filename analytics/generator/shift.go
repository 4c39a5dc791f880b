package generator

import "math"

// shiftDepth makes a genre twice as attractive at its peak as twelve hours
// later, at strength 1. The papers give no figure.
const shiftDepth = math.Ln2 / 2

// peakHour is when a genre is most attractive. The papers see pop and hip-hop
// trade places, and expect pop by day and jazz in the evening.
func peakHour(name string, rank int) float64 {
	switch name {
	case "pop":
		return 13
	case "hiphop":
		return 1
	case "jazz":
		return 21
	}
	// Steps of the golden ratio spread any number of genres over the day.
	return math.Mod(13+24*float64(rank)/math.Phi, 24)
}

// genrePulls returns the factor on each genre's probability in each hour of the day.
func (g *Generator) genrePulls() (pulls [24][]float64) {
	for hour := range pulls {
		pulls[hour] = make([]float64, len(g.shelves))
		for rank, s := range g.shelves {
			phase := 2 * math.Pi * (float64(hour) + 0.5 - peakHour(s.name, rank)) / 24
			pulls[hour][rank] = math.Exp(shiftDepth * g.opts.GenreShift * math.Cos(phase))
		}
	}
	return pulls
}

// moodPulls returns the factor on each mood's items in each hour of the day.
// Where mood goes with genre, a shift of the genres would drag the moods along.
// The factors undo that, as far as the choice within each genre allows.
func (g *Generator) moodPulls() (pulls [24][]float64) {
	const rounds, strongest, mostMoods = 20, 4.0, 64
	for hour := range pulls {
		pulls[hour] = ones(g.moods)
	}
	if g.opts.GenreShift == 0 || g.moods < 2 || g.moods > mostMoods {
		return pulls
	}
	mix := make([][]float64, len(g.shelves))
	for genre, s := range g.shelves {
		mix[genre] = make([]float64, g.moods)
		for _, t := range s.tracks {
			mix[genre][t.mood] += t.popularity * t.life.during(0, float64(g.opts.Days*24))
		}
	}
	target := moodShares(mix, g.crowd.genreShares(ones(len(g.shelves))), ones(g.moods))
	for hour, pull := range pulls {
		genres := g.crowd.genreShares(g.genrePull[hour])
		for range rounds {
			for mood, share := range moodShares(mix, genres, pull) {
				if share > 0 {
					pull[mood] = min(max(pull[mood]*target[mood]/share, 1/strongest), strongest)
				}
			}
		}
	}
	return pulls
}

// moodShares returns each mood's share of all requests, given the weight of
// each mood within each genre, the genres' shares and the pull on each mood.
func moodShares(mix [][]float64, genres, pull []float64) []float64 {
	shares := make([]float64, len(pull))
	for genre, weights := range mix {
		total := 0.0
		for mood, w := range weights {
			total += w * pull[mood]
		}
		for mood, w := range weights {
			shares[mood] += genres[genre] * w * pull[mood] / total
		}
	}
	return shares
}

func ones(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = 1
	}
	return values
}
