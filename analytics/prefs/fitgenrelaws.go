package prefs

import (
	"context"
	"slices"
)

// fitGenreLaws fits equations 14 to 19. The correlations need fewer genres than the laws.
func (f *fitter) fitGenreLaws(context.Context) error {
	f.model.Items, f.model.Ranking = f.fitItemLaw(), f.fitRankingLaw()
	return nil
}

// popularitiesOf returns the parameters of the genres of one type that have
// enough items, of unequal popularity, to settle them.
func (f *fitter) popularitiesOf(negative bool) (gamma, q []float64) {
	for g, genre := range f.model.Genres {
		if len(f.genres[g].accesses) >= 3 && genre.Popularity.Gamma > 0 && genre.Popularity.Q < 0 == negative {
			gamma, q = append(gamma, genre.Popularity.Gamma), append(q, genre.Popularity.Q)
		}
	}
	return gamma, q
}

func (f *fitter) fitItemLaw() *ItemLaw {
	gamma, q := f.popularitiesOf(false)
	negativeGamma, negativeQ := f.popularitiesOf(true)
	law := &ItemLaw{
		Correlation:         f.correlate("genres with "+typeName(false), sample{"gamma", gamma}, sample{"q", q})[0],
		NegativeCorrelation: f.correlate("genres with "+typeName(true), sample{"gamma", negativeGamma}, sample{"q", negativeQ})[0],
	}
	usable := len(q) + len(negativeQ)
	if usable < minGenres {
		f.warn("too few genres (%d usable, %d needed) to fit the laws of their item popularity; the model keeps each genre's own values", usable, minGenres)
		return nil
	}
	law.NonNegativeShare = float64(len(q)) / float64(usable)
	const dropped = "too few genres with %s (%d) to fit the law of their item popularity; they keep their own values, and redrawn genres are all of the other type"
	if len(q) < minSample {
		f.warn(dropped, typeName(false), len(q))
		law.NonNegativeShare = 0
	} else {
		// The paper's shift of 0.1 must stay below every value.
		law.Gamma = f.fitLogLogistic(LawFit{Name: "genre gamma, q >= 0", Equation: 14}, gamma, min(0.1, slices.Min(gamma)/2), maxItemGamma)
		law.Q = f.fitLogLogistic(LawFit{Name: "genre q >= 0", Equation: 15}, q, 0, maxItemQ)
	}
	if len(negativeQ) < minSample {
		f.warn(dropped, typeName(true), len(negativeQ))
		law.NonNegativeShare = 1
	} else {
		law.NegativeGamma = f.fitWeibull(LawFit{Name: "genre gamma, q < 0", Equation: 16}, negativeGamma)
		law.NegativeQ = f.fitNegativeBeta(LawFit{Name: "genre q < 0", Equation: 17}, negativeQ)
	}
	return law
}

func (f *fitter) fitRankingLaw() *RankingLaw {
	var a, b, rank []float64
	outside := 0
	for g, genre := range f.model.Genres {
		switch {
		case genre.Appearance*float64(len(f.users)) < minSample:
		case genre.Rank.A <= 0 || genre.Rank.B <= 0:
			outside++
		default:
			a, b, rank = append(a, genre.Rank.A), append(b, genre.Rank.B), append(rank, float64(g+1))
		}
	}
	c := f.correlate("genres", sample{"ranking a", a}, sample{"ranking b", b}, sample{"global rank", rank})
	if len(a) < minGenres {
		f.warn("too few genres (%d usable, %d needed) to fit the laws of their rankings; the model keeps each genre's own values", len(a), minGenres)
		return nil
	}
	if outside > 0 {
		f.warn("the laws of the rankings leave out the genres whose a or b is not positive (%d); those keep their own values", outside)
	}
	return &RankingLaw{
		A:  f.fitWeibull(LawFit{Name: "ranking a", Equation: 18}, a),
		B:  f.fitGamma(LawFit{Name: "ranking b", Equation: 19}, b),
		AB: c[0], ARank: c[1], BRank: c[2],
	}
}
