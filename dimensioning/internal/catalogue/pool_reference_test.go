package catalogue_test

import "testing"

func TestPoolReferenceCases(t *testing.T) {
	linkCheckCases(t, "pool", []linkCase{
		// Øverby and Stol, table 1.
		{"wavelengths=4 shared=3 load=0.2 priority_share=0.2 h2_probability=0.2 h2_ratio=50", map[string]float64{"loss_high": 0.006559, "loss_low": 0.08737}, 0.0005},
		{"wavelengths=4 shared=3 load=0.4 priority_share=0.2 h2_probability=0.2 h2_ratio=50", map[string]float64{"loss_high": 0.02379, "loss_low": 0.2154}, 0.0005},
		{"wavelengths=4 shared=3 load=0.6 priority_share=0.2 h2_probability=0.2 h2_ratio=50", map[string]float64{"loss_high": 0.04783, "loss_low": 0.3374}, 0.0005},
		{"wavelengths=4 shared=3 load=0.8 priority_share=0.2 h2_probability=0.2 h2_ratio=50", map[string]float64{"loss_high": 0.07499, "loss_low": 0.4394}, 0.0005},
		{"wavelengths=4 shared=3 load=1 priority_share=0.2 h2_probability=0.2 h2_ratio=50", map[string]float64{"loss_high": 0.103, "loss_low": 0.5217}, 0.0005},
		// In extended precision; dimensioning/internal/reference recomputes the losses.
		{"wavelengths=4 shared=3 load=0.4 priority_share=0.2 scv=1 fit=balanced", map[string]float64{"loss_high": 0.0118280315106, "loss_low": 0.159678425393, "loss": 0.130108346617}, 1e-06},
		{"wavelengths=4 shared=3 load=0.4 priority_share=0.2 scv=4 fit=gamma", map[string]float64{"loss_high": 0.0515838827029, "loss_low": 0.342529562582, "loss": 0.284340426606}, 1e-06},
		{"wavelengths=32 shared=26 load=0.5 priority_share=0.2 scv=4 fit=balanced", map[string]float64{"loss_high": 5.44746722651e-07, "loss_low": 0.0381337164724, "loss": 0.0305070821273}, 1e-06},
		{"wavelengths=16 shared=16 load=0.6 priority_share=0.5 scv=9 fit=gamma", map[string]float64{"loss_high": 0.174297530585, "loss_low": 0.174297530585, "loss": 0.174297530585}, 1e-06},
		{"wavelengths=16 shared=0 load=0.6 priority_share=0.5 scv=2 fit=balanced", map[string]float64{"loss_high": 0.000136585754536, "loss_low": 1.0, "loss": 0.500068292877}, 1e-06},
		{"wavelengths=1024 shared=980 load=0.85 priority_share=0.3 scv=4 fit=balanced", map[string]float64{"loss_high": 4.39201470925e-23, "loss_low": 0.00178233037329, "loss": 0.0012476312613}, 1e-06},
		{"erlangs=16 priority_share=0.2 scv=4 --for wavelengths,shared --target loss_high=1e-06 --target loss_low=0.01", map[string]float64{"wavelengths": 36, "shared": 31}, 1e-06},
		{"erlangs=16 priority_share=0.2 scv=4 wavelengths=30 --for shared --target loss_high=1e-06", map[string]float64{"shared": 23}, 1e-06},
		{"wavelengths=8 shared=6 load=0.5 priority_share=0.2 scv=1 fit=gamma", map[string]float64{"loss_high": 0.0013195638223}, 1e-06},
	})
}
