package prefs

import "fmt"

// Preset returns the model of the BBC iPlayer's regular users in 2014,
// "bbc-june" or "bbc-july", from the paper's Tables III, IV and IX.
func Preset(name string) (*Model, error) {
	switch name {
	case "bbc-june":
		return bbcJune(), nil
	case "bbc-july":
		return bbcJuly(), nil
	}
	return nil, fmt.Errorf("unknown preset %q: use bbc-june or bbc-july", name)
}

func bbcJune() *Model {
	return &Model{
		GenreCount: 110,
		Size:       DGamma{A: 4.95, B: 0.65}, MaxSize: 55,
		Loading: MZipf{Gamma: 4.6, Q: 64}, MinLoad: 30, MaxLoad: 3197,
		Appearance: &Decay{Scale: 0.84, Rate: 0.10},
		Taste: TasteLaw{
			NonNegativeShare: 0.784,
			Gamma: Mixture{Low: Gamma{Shape: 7.31, Scale: 0.35}, From: 4.5, To: 19.6,
				High: Gamma{Shape: 24360, Scale: 0.0008}, LowWeight: 0.31, HighWeight: 0.30},
			Q: Mixture{Low: Gamma{Shape: 1.20, Scale: 3.88}, From: 16, To: 39,
				High: Gamma{Shape: 26836, Scale: 0.0015}, LowWeight: 0.44, HighWeight: 0.24},
			Correlations:         TasteCorrelations{0.714, -0.074, 0.022, -0.024, -0.002, 0.171},
			NegativeGamma:        LogLogistic{Mu: -0.034, Sigma: 0.247},
			NegativeQ:            NegativeBeta{A: 1.080, B: 0.850},
			NegativeCorrelations: TasteCorrelations{0.666, 0.011, 0.060, 0.044, 0.021, 0.155},
		},
		Items: &ItemLaw{
			NonNegativeShare:    0.71,
			Gamma:               LogLogistic{Mu: 1.27, Sigma: 0.80, Shift: 0.1, Limit: 20},
			Q:                   LogLogistic{Mu: 3.36, Sigma: 1.26, Limit: 200},
			Correlation:         0.386,
			NegativeGamma:       Weibull{Scale: 0.88, Shape: 1.87},
			NegativeQ:           NegativeBeta{A: 1.87, B: 0.72},
			NegativeCorrelation: 0.341,
		},
		Ranking: &RankingLaw{
			A: Weibull{Scale: 5.13, Shape: 2.66}, B: Gamma{Shape: 9.26, Scale: 0.063},
			AB: 0.625, ARank: 0.268, BRank: -0.303,
		},
	}
}

func bbcJuly() *Model {
	return &Model{
		GenreCount: 110,
		Size:       DGamma{A: 4.10, B: 0.50}, MaxSize: 64,
		Loading: MZipf{Gamma: 4.4, Q: 60}, MinLoad: 30, MaxLoad: 3080,
		Appearance: &Decay{Scale: 0.86, Rate: 0.10},
		Taste: TasteLaw{
			NonNegativeShare: 0.795,
			Gamma: Mixture{Low: Gamma{Shape: 7.91, Scale: 0.34}, From: 4.7, To: 19.6,
				High: Gamma{Shape: 25148, Scale: 0.0008}, LowWeight: 0.33, HighWeight: 0.34},
			Q: Mixture{Low: Gamma{Shape: 1.24, Scale: 3.60}, From: 15, To: 39,
				High: Gamma{Shape: 23713, Scale: 0.0017}, LowWeight: 0.45, HighWeight: 0.18},
			Correlations:         TasteCorrelations{0.748, -0.345, 0.128, -0.125, 0.082, 0.249},
			NegativeGamma:        LogLogistic{Mu: 0.042, Sigma: 0.232},
			NegativeQ:            NegativeBeta{A: 1.099, B: 0.855},
			NegativeCorrelations: TasteCorrelations{0.702, 0.050, 0.115, 0.210, 0.099, 0.274},
		},
		Items: &ItemLaw{
			NonNegativeShare:    0.66,
			Gamma:               LogLogistic{Mu: 1.26, Sigma: 0.72, Shift: 0.1, Limit: 20},
			Q:                   LogLogistic{Mu: 3.19, Sigma: 1.52, Limit: 200},
			Correlation:         0.503,
			NegativeGamma:       Weibull{Scale: 1.10, Shape: 1.85},
			NegativeQ:           NegativeBeta{A: 1.28, B: 0.68},
			NegativeCorrelation: 0.301,
		},
		Ranking: &RankingLaw{
			A: Weibull{Scale: 5.18, Shape: 2.43}, B: Gamma{Shape: 7.59, Scale: 0.072},
			AB: 0.610, ARank: 0.146, BRank: -0.385,
		},
	}
}
