package synth

// Each function writes one bar of four beats. Degrees 0, 2, 4 and 6 make the
// chord, and 7 more is an octave higher.

func classicalBar(s *song) {
	for _, degree := range []int{0, 9, 11} {
		s.play(violin, degree, 0, 4, 0.3)
	}
	for beat := range 4 {
		s.play(violin, 14+s.random.IntN(5), float64(beat), 1.2, 0.4)
		s.play(piano, 7+2*(beat%3), float64(beat), 2, 0.2)
	}
}

func discoBar(s *song) {
	s.hit(kick, 1, 0, 1, 2, 3)
	s.hit(snare, 0.5, 1, 3)
	s.hit(cymbal, 0.2, 0.5, 1.5, 2.5, 3.5)
	for eighth := range 8 {
		s.play(bass, 7*(eighth%2), float64(eighth)/2, 0.4, 0.5)
	}
	for _, degree := range []int{14, 16, 18} {
		s.play(violin, degree, 0, 4, 0.1)
	}
	s.play(horn, 14+s.random.IntN(5), 2.5, 1, 0.2)
}

func hiphopBar(s *song) {
	s.hit(kick, 1.3, 0, 1.75, 2.5)
	s.hit(snare, 1, 1, 3)
	s.hit(hat, 0.25, 0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 3.75)
	s.play(bass, 0, 0, 1.5, 0.6)
	for sixteenth := range 16 {
		if s.random.IntN(3) > 0 {
			s.play(organ, 7+s.random.IntN(3), float64(sixteenth)/4, 0.2, 0.15)
		}
	}
}

func jazzBar(s *song) {
	const swing = 2.0 / 3
	s.hit(cymbal, 0.03, 0, 1, 1+swing, 2, 3, 3+swing)
	for beat := range 4 {
		s.play(bass, s.random.IntN(5), float64(beat), 1, 0.5)
		if s.random.IntN(4) > 0 {
			s.play(piano, 14+s.random.IntN(8), float64(beat), swing, 0.3)
			s.play(piano, 14+s.random.IntN(8), float64(beat)+swing, 1-swing, 0.25)
		}
	}
	for _, degree := range []int{7, 9, 11, 13} {
		s.play(piano, degree, 1+swing, 2, 0.15)
	}
}

func metalBar(s *song) {
	s.hit(snare, 0.8, 1, 3)
	s.hit(cymbal, 0.35, 0, 1, 2, 3)
	for eighth := range 8 {
		at, root := float64(eighth)/2, s.random.IntN(4)/3
		s.hit(kick, 0.5, at, at+0.25)
		s.play(guitar, root, at, 0.55, 0.5)
		s.play(guitar, root+4, at, 0.55, 0.4)
	}
}

func reggaeBar(s *song) {
	s.hit(kick, 0.9, 1, 3)
	s.hit(hat, 0.5, 1, 3)
	for beat := range 4 {
		for _, degree := range []int{14, 16, 18} {
			s.play(organ, degree, float64(beat)+0.5, 0.2, 0.25)
		}
	}
	for _, at := range []float64{0, 0.25, 0.75, 2, 2.25, 2.75} {
		s.play(bass, 2*s.random.IntN(3), at, 0.25, 0.8)
	}
}
