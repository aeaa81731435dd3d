package pool

import (
	"fmt"
	"math"

	"optidim/models/internal/twostage"
)

// Limits on the shape of the arrivals.
const (
	MaxSCV         = 1e6
	MaxRatio       = 1e9
	MaxPersistence = twostage.MaxPersistence
)

// Arrivals is the shape of a process with two-stage hyper-exponential gaps of mean 1.
// The zero value is the Poisson process. Its method SCV gives c² (1), WithPersistence
// correlates the gaps, and Dispersion says how much the number of arrivals then varies.
type Arrivals = twostage.Shape

// BalancedFit returns the arrivals of squared coefficient of variation c² whose
// two stages contribute equally to the mean gap, for c² from 1 to MaxSCV (14):
//
//	a = (1 + √((c² − 1)/(c² + 1)))/2,  θ₀ = 2aλ,  θ₁ = 2(1 − a)λ
func BalancedFit(scv float64) (Arrivals, error) {
	if err := checkSCV(scv); err != nil {
		return Arrivals{}, err
	}
	root := math.Sqrt((scv - 1) / (scv + 1))
	a, b := (1+root)/2, 1/((scv+1)*(1+root))
	return twostage.New([2]float64{a, b}, [2]float64{2 * a, 2 * b}), nil
}

// GammaFit returns the arrivals whose gaps have the first three moments of a
// gamma distribution, for c² from 1 to MaxSCV (15):
//
//	θ₀ = 2λ(1 + √((c² − ½)/(c² + 1))),  θ₁ = 4λ − θ₀,  a = θ₀(θ₁/λ − 1)/(θ₁ − θ₀)
func GammaFit(scv float64) (Arrivals, error) {
	if err := checkSCV(scv); err != nil {
		return Arrivals{}, err
	}
	// These forms of θ₁, a and 1 − a cancel neither at c² = 1 nor for large c².
	root := math.Sqrt((scv - 0.5) / (scv + 1))
	fast, slow := 2*(1+root), 3/((scv+1)*(1+root))
	a := fast * 3 * (scv - 1) / ((scv + 1) * (2*root + 1) * 4 * root)
	b := slow * (fast - 1) / (4 * root)
	return twostage.New([2]float64{a, b}, [2]float64{fast, slow}), nil
}

// Stages returns the arrivals whose gap has the rate θ₀ with the probability a,
// from 0 to 1, and otherwise θ₁. The ratio θ₀/θ₁ is from 1/MaxRatio to MaxRatio.
func Stages(probability, ratio float64) (Arrivals, error) {
	if !(probability >= 0 && probability <= 1) {
		return Arrivals{}, fmt.Errorf("the stage probability must be from 0 to 1, not %g", probability)
	}
	if !(ratio >= 1/MaxRatio && ratio <= MaxRatio) {
		return Arrivals{}, fmt.Errorf("the stage ratio must be from %g to %g, not %g", 1/MaxRatio, MaxRatio, ratio)
	}
	second := probability/ratio + (1 - probability)
	return twostage.New([2]float64{probability, 1 - probability}, [2]float64{ratio * second, second}), nil
}

func checkSCV(scv float64) error {
	if !(scv >= 1 && scv <= MaxSCV) {
		return fmt.Errorf("scv must be from 1 to %g, not %g", MaxSCV, scv)
	}
	return nil
}
