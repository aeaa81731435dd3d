package link

import (
	"math"

	"optidim/models/internal/erlang"
)

func (l Link) erlang() Result {
	odds := erlang.Odds(l.Erlangs, l.Channels)
	return Result{1 / (1 + odds), l.Erlangs / (1 + 1/odds)}
}

// engset returns the call congestion, which is the probability that the other
// M − 1 sources hold every channel:
//
//	B = C(M−1, K)·ρᴷ / Σ_{i=0..K} C(M−1, i)·ρⁱ
//
// A blocked source tries again sooner than a served one, so the sources offer
// more than the intended traffic, and the link carries M·x/(1 + x), x = ρ(1 − B).
func (l Link) engset() Result {
	odds := l.engsetOdds()
	x := l.intensity() / (1 + 1/odds)
	return Result{1 / (1 + odds), float64(l.Sources) * x / (1 + x)}
}

// engsetOdds returns (1 − B)/B, or +Inf if that overflows. It needs K < M.
func (l Link) engsetOdds() float64 {
	rho := l.intensity()
	odds, term := 0.0, 1.0
	for i := l.Channels; i > 0; i-- {
		term *= float64(i) / (float64(l.Sources-i) * rho)
		odds += term
		if term <= negligible*odds || odds > math.MaxFloat64 {
			break
		}
	}
	return odds
}

// EnoughChannels returns a number of channels that keeps the loss within a
// target between 0 and 1, or MaxChannels if that takes more. It ignores
// l.Channels, and the other fields must be in range.
//
// For Erlang and Engset it is the fewest. JET and Segmentation lose no more than
// Engset and get its number, which at low losses is within a few of their own.
func (l Link) EnoughChannels(target float64) int {
	// Counting starts at the traffic that must be carried, which is too few.
	wanted := (1 - target) / target
	if l.Method == Erlang {
		k := int(min(l.Erlangs*(1-target), MaxChannels))
		for odds := erlang.Odds(l.Erlangs, k); odds < wanted && k < MaxChannels; {
			k++
			odds = (1 + odds) * (float64(k) / l.Erlangs)
		}
		return max(k, 1)
	}
	rho := l.intensity()
	x := rho * (1 - target)
	l.Channels = min(int(float64(l.Sources)*x/(1+x)), l.Sources-1)
	for odds := l.engsetOdds(); odds < wanted && l.Channels < l.Sources; {
		l.Channels++
		odds = (1 + odds) * (float64(l.Channels) / (float64(l.Sources-l.Channels) * rho))
	}
	return max(l.Channels, 1)
}
