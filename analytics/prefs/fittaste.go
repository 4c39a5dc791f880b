package prefs

import "context"

// tastes holds the parameters of the users of one type.
type tastes struct{ gamma, q, size, load []float64 }

func (f *fitter) tastesOf(negative bool) (t tastes) {
	for _, u := range f.users {
		if hasTaste(u) && u.Taste.Q < 0 == negative {
			t.gamma, t.q = append(t.gamma, u.Taste.Gamma), append(t.q, u.Taste.Q)
			t.size, t.load = append(t.size, float64(len(u.Genres))), append(t.load, float64(u.Load))
		}
	}
	return t
}

func (f *fitter) correlateTastes(t tastes, negative bool) TasteCorrelations {
	c := f.correlate("users with "+typeName(negative),
		sample{"gamma", t.gamma}, sample{"q", t.q}, sample{"size", t.size}, sample{"load", t.load})
	return TasteCorrelations{c[0], c[1], c[2], c[3], c[4], c[5]}
}

// fitTasteLaw fits equations 8 to 13. A type with too few users takes the BBC's law.
func (f *fitter) fitTasteLaw(ctx context.Context) (err error) {
	f.model.Taste = bbcJune().Taste
	law := &f.model.Taste
	plain, negative := f.tastesOf(false), f.tastesOf(true)
	if n := len(plain.q) + len(negative.q); n > 0 {
		law.NonNegativeShare = float64(len(plain.q)) / float64(n)
	}
	const borrowed = "too few users with %s and three or more genres (%d) to fit the law of their taste; the model takes it from bbc-june"

	if len(plain.q) < minSample {
		f.warn(borrowed, typeName(false), len(plain.q))
	} else {
		if law.Gamma, err = f.fitMixture(ctx, "user gamma, q >= 0", 8, plain.gamma); err != nil {
			return err
		}
		if law.Q, err = f.fitMixture(ctx, "user q >= 0", 11, plain.q); err != nil {
			return err
		}
		law.Correlations = f.correlateTastes(plain, false)
	}

	if len(negative.q) < minSample {
		f.warn(borrowed, typeName(true), len(negative.q))
		return nil
	}
	law.NegativeGamma = f.fitLogLogistic(LawFit{Name: "user gamma, q < 0", Equation: 12}, negative.gamma, 0, 0)
	f.addDistance(negative.gamma, 0, law.NegativeGamma)
	law.NegativeQ = f.fitNegativeBeta(LawFit{Name: "user q < 0", Equation: 13}, negative.q)
	f.addDistance(negative.q, -1, law.NegativeQ)
	law.NegativeCorrelations = f.correlateTastes(negative, true)
	return nil
}
