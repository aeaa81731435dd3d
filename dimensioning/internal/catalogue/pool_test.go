package catalogue_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
)

const poolExample = "erlangs=16 priority_share=0.2 scv=4"
const poolTargets = " --target loss_high=1e-6 --target loss_low=0.01"

// poolRandomQuestion returns the arrivals and at least one target.
func poolRandomQuestion(rng *rand.Rand) (inputs, targets string) {
	inputs = fmt.Sprintf("priority_share=%g scv=%g fit=%s", rng.Float64(), 1+5*rng.Float64(), []string{"balanced", "gamma"}[rng.IntN(2)])
	chosen := 1 + rng.IntN(7)
	for bit, key := range []string{"loss_high", "loss_low", "loss"} {
		if chosen>>bit&1 == 1 {
			targets += fmt.Sprintf(" --target %s=%g", key, math.Pow(10, -0.3-rng.Float64()*[]float64{7, 2, 2}[bit]))
		}
	}
	return inputs, targets
}

// Trying every size is the independent method.
func TestPoolSizesAgreeWithExhaustiveSearch(t *testing.T) {
	const reach = 45
	rng := rand.New(rand.NewPCG(9, 1))
	for i := range trials(60) {
		inputs, targets := poolRandomQuestion(rng)
		if i%2 == 0 {
			inputs += fmt.Sprintf(" erlangs=%g", 0.1+10*rng.Float64())
		} else {
			inputs += fmt.Sprintf(" load=%g", 0.05+0.4*rng.Float64())
		}
		both := linkAnswer(t, "pool", inputs+" --for wavelengths,shared"+targets)
		splits := make([][]int, reach+1) // those that work, by total
		for total := 1; total <= reach; total++ {
			for shared := range total + 1 {
				if meetsWith(t, both, map[string]float64{"wavelengths": float64(total), "shared": float64(shared)}) {
					splits[total] = append(splits[total], shared)
				}
			}
		}
		check := func(a *dimensioning.Answer, total, shared int) {
			gotTotal, gotShared := int(valueOf(t, a, "wavelengths")), int(valueOf(t, a, "shared"))
			found := a.Status == dimensioning.Met && gotTotal <= reach
			if found != (total > 0) || found && (gotTotal != total || gotShared != shared) {
				t.Errorf("%s: %s; want %d wavelengths with %d shared", a.Design.Command(), a.Headline, total, shared)
			}
		}

		if fewest := slices.IndexFunc(splits, func(s []int) bool { return s != nil }); fewest > 0 {
			check(both, fewest, slices.Max(splits[fewest]))
		} else {
			check(both, 0, 0)
		}

		shared := rng.IntN(25)
		fewest := slices.IndexFunc(splits, func(s []int) bool { return slices.Contains(s, shared) })
		check(linkAnswer(t, "pool", fmt.Sprintf("%s shared=%d --for wavelengths%s", inputs, shared, targets)), fewest, shared)

		total := 1 + rng.IntN(reach)
		split := linkAnswer(t, "pool", fmt.Sprintf("%s wavelengths=%d --for shared%s", inputs, total, targets))
		if splits[total] == nil {
			check(split, 0, 0)
			continue
		}
		from, to := slices.Min(splits[total]), slices.Max(splits[total])
		if _, bounded := split.Design.Targets["loss_high"]; bounded {
			check(split, total, to)
		} else {
			check(split, total, from)
		}
		if got := documented(t, split).Range["shared"]; got != [2]float64{float64(from), float64(to)} || len(splits[total]) != to-from+1 {
			t.Errorf("%s: the range is %v, want %v", split.Design.Command(), got, splits[total])
		}
	}
}

func TestPoolHighestTrafficMeetsTheTargetsAndMoreDoesNot(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 2))
	for i := range 100 {
		inputs, targets := poolRandomQuestion(rng)
		total, key := 1+rng.IntN(200), []string{"load", "erlangs"}[i%2]
		a := linkAnswer(t, "pool", fmt.Sprintf("%s wavelengths=%d shared=%d --for %s%s", inputs, total, 1+rng.IntN(total), key, targets))
		if a.Status != dimensioning.Met || a.Misses || meetsWith(t, a, map[string]float64{key: a.Solution[0].Value * (1 + 1e-8)}) {
			t.Errorf("%s: %s", a.Design.Command(), a.Headline)
		}
	}
}

func TestPoolUndividedNeeds48(t *testing.T) {
	for total, misses := range map[int]bool{47: true, 48: false} {
		if a := linkAnswer(t, "pool", fmt.Sprintf("%s wavelengths=%d shared=%[2]d%s", poolExample, total, poolTargets)); a.Misses != misses {
			t.Errorf("%d wavelengths: %s", total, a.Headline)
		}
	}
}

func TestPoolWording(t *testing.T) {
	linkCheckWording(t, "pool", []linkWording{
		{poolExample + " --for wavelengths,shared" + poolTargets, dimensioning.Met, []string{"36 wavelengths: 31 shared, 5 reserved", "Only the split with 31 shared", "undivided pool would need 48"}},
		{poolExample + " wavelengths=40 --for shared" + poolTargets, dimensioning.Met, []string{"Any split from 31 to 37 shared"}},
		{poolExample + " wavelengths=35 --for shared" + poolTargets, dimensioning.Unreachable, []string{"No split of 35", "needs at least 31", "It takes 36 wavelengths"}},
		{poolExample + " wavelengths=8 --for shared" + poolTargets, dimensioning.Unreachable, []string{"Even with every wavelength reserved"}},
		{poolExample + " wavelengths=25 --for shared" + poolTargets, dimensioning.Unreachable, []string{"Even with every wavelength shared"}},
		{poolExample + " shared=20 --for wavelengths" + poolTargets, dimensioning.Unreachable, []string{"reserving more cannot lower it"}},
		{poolExample + " shared=0 --for wavelengths --target 1e-3", dimensioning.Unreachable, []string{"every low-priority packet is lost"}},
		{poolExample + " shared=20 --for wavelengths --target 1e-3", dimensioning.Unreachable, []string{"20 shared and none reserved"}},
		{"erlangs=16 priority_share=0.5 shared=20 --for wavelengths --target loss_high=1e-6 --target loss_low=0.09", dimensioning.Unreachable, []string{"a total under 22", "At 22 the low-priority loss"}},
		{"priority_share=0.05 scv=10 fit=gamma erlangs=3.2774 --for wavelengths,shared --target loss_high=1e-9", dimensioning.Met, []string{"0 shared", "loses all of its packets"}},
		{"priority_share=0.2 load=0.5 wavelengths=8 --for shared" + poolTargets, dimensioning.Unreachable, []string{"At the same load per wavelength it takes"}},
		{"priority_share=0.2 wavelengths=4 shared=0 --for erlangs" + poolTargets, dimensioning.Unreachable, []string{"No traffic meets"}},
		{poolExample + " wavelengths=36 shared=31", dimensioning.Evaluated, []string{"for high priority and", "5 reserved"}},
		{"priority_share=0.2 wavelengths=36 shared=31 --for erlangs" + poolTargets, dimensioning.Met, []string{"5 reserved"}},
		{"priority_share=0.2 wavelengths=8 shared=0 --for load --target loss_low=0.1", dimensioning.Unreachable, []string{"every low-priority packet is lost"}},
		{"priority_share=0.2 load=0.5 --for wavelengths,shared" + poolTargets, dimensioning.Met, []string{"state it in erlangs"}},
		{"priority_share=0.2 load=1.5 --for wavelengths,shared" + poolTargets, dimensioning.Unreachable, []string{"more than it can"}},
		{"priority_share=0.3 load=1000 shared=1 --for wavelengths --target loss_high=1e-9", dimensioning.Unreachable, []string{"more than it can"}},
		{"priority_share=0.2 erlangs=20000 --for wavelengths,shared" + poolTargets, dimensioning.BeyondLimit, []string{"10000 wavelengths"}},
	})
}

func TestPoolRefusals(t *testing.T) {
	linkCheckRefusals(t, "pool", map[string]string{
		"wavelengths=4 shared=5 load=0.4 priority_share=0.2":                                     "shared",
		"wavelengths=10001 shared=5 load=0.4 priority_share=0.2":                                 "wavelengths",
		"wavelengths=4 shared=3 load=1e-200 priority_share=0.2":                                  "load",
		"wavelengths=4 shared=3 load=0.4 priority_share=0.2 scv=0.5":                             "scv",
		"wavelengths=4 shared=3 load=0.4 priority_share=0.2 h2_ratio=50":                         "h2_probability",
		"wavelengths=4 shared=3 load=0.4 priority_share=0.2 scv=2 h2_ratio=5 h2_probability=0.5": "h2_probability",
	})
}

func TestPoolSearchIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, question := range []string{" --for wavelengths,shared", " shared=31 --for wavelengths", " wavelengths=36 --for shared"} {
		if _, err := dimensioning.Solve(ctx, linkDesign(t, "pool", poolExample+question+poolTargets)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v", question, err)
		}
	}
}

func TestPoolChartShowsBothClassesAndTheSplitsThatWork(t *testing.T) {
	a := linkAnswer(t, "pool", poolExample+" wavelengths=40 --for shared"+poolTargets)
	f := linkFigure(t, a, dimensioning.Chart{})
	if f.X.Key != "shared" || len(f.Series) != 2 || len(f.Rules) != 2 || len(f.Bands) != 1 || f.Bands[0].To != a.Solution[0].Value {
		t.Errorf("x is %s, with %d curves, the rules %v and the bands %v", f.X.Key, len(f.Series), f.Rules, f.Bands)
	}
}

// The paper finds that the gamma fit loses more; the values are those of TestPoolReferenceCases.
func TestPoolChartOfOverbyFigure3b(t *testing.T) {
	f := linkFigure(t, linkAnswer(t, "pool", "wavelengths=4 shared=3 load=0.4 priority_share=0.2 scv=4"), dimensioning.Chart{View: "fits"})
	balanced, gamma := f.Series[0], f.Series[1]
	if math.Abs(linkPoint(t, balanced, 1)/0.130108346617-1) > 1e-9 || math.Abs(linkPoint(t, gamma, 4)/0.284340426606-1) > 1e-9 {
		t.Errorf("the curves are %v and %v", balanced, gamma)
	}
	for i := 1; i < len(gamma.X); i++ {
		if !(gamma.Y[i] > balanced.Y[i]) {
			t.Errorf("at %g the gamma fit loses %g and the balanced fit %g", gamma.X[i], gamma.Y[i], balanced.Y[i])
		}
	}
}

func TestPoolHardware(t *testing.T) {
	a := linkAnswer(t, "pool", poolExample+" --for wavelengths,shared"+poolTargets)
	if f, ok := a.Layout(); !ok || !slices.Equal(f.Schematic.Pools, []figure.Pool{{Label: "31 shared", Wavelengths: 31}, {Label: "5 reserved", Wavelengths: 5}}) {
		t.Errorf("layout %+v", f.Schematic)
	}
	m, err := a.Tradeoff(t.Context(), dimensioning.TradeoffSettings{}, dimensioning.Costs{"wavelength": "2", "converter": "5"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if best := m.Frontier.Rows[1]; best[0].Text != "36" || best[1].Text != "31" || best[len(best)-1].Text != "252" {
		t.Errorf("the frontier is %v", m.Frontier.Rows)
	}
}

func TestPoolSimulationAgrees(t *testing.T) {
	linkCheckSimulation(t, "pool", "wavelengths=4 shared=3 load=0.4 priority_share=0.2 h2_probability=0.2 h2_ratio=50", 3)
	linkCheckSimulation(t, "pool", "wavelengths=4 shared=3 load=0.4 priority_share=0", 2)
}

// The target is 50 ms.
func BenchmarkTargetPoolSolveBoth500Erlangs(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		linkAnswer(b, "pool", "erlangs=500 priority_share=0.2 scv=4 --for wavelengths,shared --target loss_high=1e-9 --target loss_low=1e-3")
	}
}
