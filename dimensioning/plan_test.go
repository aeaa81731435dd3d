package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func required(t testing.TB, inputs string, targets ...string) Requirements {
	t.Helper()
	r, err := ParseRequirements(strings.Fields(inputs), targets)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func planned(t testing.TB, r Requirements, costs Costs) Plan {
	t.Helper()
	plan, err := PlanSwitch(t.Context(), r, costs, nil)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func (p Plan) named(key string) Planned {
	return p.Architectures[slices.IndexFunc(p.Architectures, func(found Planned) bool { return found.Key == key })]
}

const smallSwitch = "ports=2 rate=100Gb/s throughput=100Gb/s packet_size=500B max_wavelengths=6 max_lines=3"

// everyDesign lists the designs of an architecture within some limits, at a few granularities.
func everyDesign(o offer, like Design, ports, mostWavelengths, mostLines int) []Design {
	all := []Design{like}
	vary := func(key string, texts func(d Design) []string) {
		if key == "" {
			return
		}
		var more []Design
		for _, d := range all {
			for _, text := range texts(d) {
				more = append(more, d.Set(key, text))
			}
		}
		all = more
	}
	upTo := func(most int) (texts []string) {
		for count := 1; count <= most; count++ {
			texts = append(texts, strconv.Itoa(count))
		}
		return texts
	}
	vary(o.Wavelengths.String(), func(Design) []string { return upTo(mostWavelengths) })
	vary(o.Lines.String(), func(Design) []string { return upTo(mostLines) })
	vary(o.Converters.String(), func(d Design) []string {
		wavelengths, _ := strconv.Atoi(d.Inputs[o.Wavelengths.String()])
		return upTo(ports * wavelengths)
	})
	vary(o.Granularity.String(), func(Design) []string { return []string{"15ns", "30ns", "50ns", "80ns"} })
	return all
}

func TestNoDesignIsCheaperThanThePlans(t *testing.T) {
	// A simulated design that is closer to the target than this cannot be told from one that misses it.
	const clearly = 0.85
	cases := 6
	if testing.Short() {
		cases = 1
	}
	random := rand.New(rand.NewPCG(24, 1))
	for i := range cases {
		ports, wavelengths, lines, target := 2+random.IntN(2), 4+random.IntN(3), 2+random.IntN(2), 0.004+0.02*random.Float64()
		traffic := [...]string{"lengths=exponential", "timing=slotted", "lengths=trimodal", "timing=slotted burstiness=3", "lengths=fixed", "scv=2"}[i]
		r := required(t, fmt.Sprintf("ports=%d rate=100Gb/s throughput=%dGb/s packet_size=500B max_wavelengths=%d max_lines=%d %s",
			ports, 60+random.IntN(60), wavelengths, lines, traffic), fmt.Sprint(target))
		costs := Costs{"gate": "1"}
		for _, part := range []string{"wavelength", "converter", "delay_line"} {
			costs[part] = strconv.Itoa(1 + random.IntN(40))
		}
		prices, _ := costs.read()
		plan, tried := planned(t, r, costs), 0
		for _, o := range architectures(strings.Contains(traffic, "slotted")) {
			found := plan.named(o.Key)
			if !found.Settled || found.Status == Met && !found.Verdict.Holds() {
				t.Errorf("%v: %s is %s and %s: %s", r, o.Key, found.Status, found.Verdict, found.Reason)
				continue
			}
			for _, d := range everyDesign(o, found.Design, ports, wavelengths, lines) {
				v, _ := d.read(Modelling)
				if cost, _ := prices.cost(partsOf(v.Problem, v, found.Answer.outcome.Evaluation)...); found.Status == Met && cost >= found.Cost {
					continue
				}
				d.Simulation.Always = false
				a, err := Solve(t.Context(), d)
				if err == nil && a.Doubtful() && a.Results[0].Value < 3*target {
					a, err = Solve(t.Context(), a.bySimulation())
				}
				tried++
				if err == nil && a.Verdict().Holds() && (a.Accuracy == Exact || a.Results[0].Value < clearly*target) {
					t.Errorf("at %v, %s loses %g and costs less than %s", costs, d.Command(), a.Results[0].Value, found.Design.Command())
				}
			}
		}
		if !plan.Settled || tried == 0 {
			t.Errorf("%v: %d designs were tried against %q", r, tried, plan.Summary)
		}
	}
}

// Erlang B at 1 erlang is 1/65 on 4 wavelengths and 1/326 on 5. Each wavelength of a port has a converter and a gate to each port.
func TestAPlanCountsAndPricesTheWholeSwitch(t *testing.T) {
	plan := planned(t, required(t, smallSwitch, "0.01"), ExampleCosts())
	found := plan.named("bufferless")
	if got := fmt.Sprint(found.Verdict, found.Cost, found.Parts); got != "exact320 map[converter:10 delay_line:0 fiber_km:0 gate:20 wavelength:10]" {
		t.Errorf("the bufferless switch is %s", got)
	}
	if got := found.Answer.Results[0].Value; math.Abs(got*326-1) > 1e-12 {
		t.Errorf("it loses %g", got)
	}
	var designs []Design
	evidence := map[int]Evidence{}
	for i, found := range plan.Architectures {
		designs, evidence[i] = append(designs, found.Design), found.Evidence
	}
	c, err := new(Comparer).Outline(t.Context(), designs, ExampleCosts(), CompareSettings{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if c.AddEvidence(evidence); c.Summary != plan.Summary || !strings.HasPrefix(c.Summary, "Cheapest: "+plan.Architectures[0].Title+" (") {
		t.Errorf("the plan says %q, and its comparison %q", plan.Summary, c.Summary)
	}
}

func TestTheTippingPriceMakesAnotherDesignTheCheapest(t *testing.T) {
	// The first has 16 wavelengths, 16 converters and 32 gates; the second 8, 8 and 64, and 6 delay lines.
	bufferless := typed(t, "router", "ports=2 wavelengths=8 fiber_load=3 lines=0", "", "0.5")
	buffered := typed(t, "router", "ports=2 wavelengths=4 fiber_load=3 lines=3", "", "0.5")
	summary := func(gate string) string {
		return compared(t, Costs{"wavelength": "8", "gate": gate}, CompareSettings{}, bufferless, buffered).Summary
	}
	if got := summary("1"); !strings.HasPrefix(got, "Cheapest: B (exact), at 128,") || !strings.Contains(got, "“A” costs 25% more. “A” would win at a price") {
		t.Errorf("at a gate of 1: %s", got)
	}
	if got := summary("2.1"); !strings.HasPrefix(got, "Cheapest: A") || !strings.Contains(got, "“B” would win at a price") {
		t.Errorf("at a gate of 2.1: %s", got)
	}
}

func TestSwitchesOfDifferentModelsAreRankedWhenTheyAreAskedTheSame(t *testing.T) {
	node := func(inputs string) Design { return typed(t, "node", "wavelengths=8 converters=8 "+inputs, "", "0.1") }
	full := typed(t, "fdl", "ports=4 wavelengths=8 load=0.25 lines=0 granularity=1us", "", "0.1")
	c := compared(t, ExampleCosts(), CompareSettings{}, full, node("fibers=4 erlangs=2"))
	if traffic := rowOf(t, c, "Traffic").Entries; bestOf(t, c, "Cost") == "" || traffic[0].Text != traffic[1].Text || len(c.Figure.Panels) > 0 {
		t.Errorf("the comparison says %q of %v, in %d panels", c.Summary, traffic, len(c.Figure.Panels))
	}
	for inputs, want := range map[string]string{"fibers=8 erlangs=2": "ports", "fibers=4 erlangs=2.5": "traffic"} {
		if c := compared(t, ExampleCosts(), CompareSettings{}, full, node(inputs)); c.Summary != "The designs differ in "+want+", so none is ranked." {
			t.Errorf("with %s: %s", inputs, c.Summary)
		}
	}
}

func TestTheLossOfTheWorstOutputIsNotRankedWithThatOfAllPackets(t *testing.T) {
	summary := func(ports string) string {
		inputs := ports + " load=0.5 lines=0"
		return compared(t, ExampleCosts(), CompareSettings{}, typed(t, "router", inputs, "", "0.5"), typed(t, "loop", inputs, "", "0.5")).Summary
	}
	if got := summary("demands=1,3;1,3"); got != "The designs differ in whose loss they count, so none is ranked." {
		t.Errorf("with a matrix: %s", got)
	}
	if got := summary("ports=2"); strings.Contains(got, "ranked") {
		t.Errorf("without one: %s", got)
	}
}

func TestAPlanKeepsToEveryTarget(t *testing.T) {
	const delay, lineLoss = 8e-9, 0.004
	plan := planned(t, required(t, smallSwitch, "0.004", "mean_delay=8ns", "line_loss=0.004"), Costs{"wavelength": "100", "converter": "1"})
	buffered := 0
	for _, found := range plan.Architectures {
		if found.Status != Met || found.Parts["delay_line"] == 0 {
			continue
		}
		buffered++
		for _, r := range found.Answer.Results {
			if r.Key == "mean_delay" && r.Value > delay || r.Key == "line_loss" && r.Value > lineLoss {
				t.Errorf("%s has %s %g", found.Design.Command(), r.Key, r.Value)
			}
		}
	}
	if buffered == 0 || plan.named("bufferless").Status != Met {
		t.Errorf("the plan is %q", plan.Summary)
	}
}

func TestAPlanThatIsCancelledKeepsWhatItHas(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan, err := PlanSwitch(ctx, ExampleRequirements(), ExampleCosts(), func(sofar Plan) {
		if slices.ContainsFunc(sofar.Architectures, func(found Planned) bool { return found.Key == "output_lines" }) {
			cancel()
		}
	})
	found := plan.named("output_lines")
	if !errors.Is(err, context.Canceled) || plan.Settled || len(plan.Architectures) != len(architectures(false)) {
		t.Fatalf("the plan is %q: %v", plan.Summary, err)
	}
	if found.Verdict != VerdictUnconfirmed || found.Design.Name != "Output lines (best found)" || !strings.Contains(plan.Summary, "cut short") {
		t.Errorf("%s is %s, and the plan says %q", found.Design.Name, found.Verdict, plan.Summary)
	}
}

// Whenever a plan is ended, it must not offer a design that it has seen miss, nor call an architecture out of reach that is not.
func TestAPlanThatIsCutShortClaimsNothingFalse(t *testing.T) {
	for _, allowed := range []string{"10ms", "60ms", "300ms", "900ms"} {
		r := required(t, "ports=4 rate=100Gb/s throughput=300Gb/s lengths=trimodal", "3e-5")
		r.MaxTime = allowed
		for _, found := range planned(t, r, ExampleCosts()).Architectures {
			if found.Status == Unreachable || found.Status == Met && found.Verdict.Fails() || !found.Settled && found.Reason == "" {
				t.Errorf("in %s, %s is %s and %s: %s", allowed, found.Key, found.Status, found.Verdict, found.Reason)
			}
		}
	}
}

func TestTrafficThatNoFibreCarriesIsOutOfReach(t *testing.T) {
	for _, timing := range []string{"asynchronous", "slotted"} {
		plan := planned(t, required(t, "ports=4 rate=100Gb/s throughput=2Tb/s max_wavelengths=12 timing="+timing, "1e-9"), ExampleCosts())
		for _, found := range plan.Architectures {
			if found.Status != Unreachable || found.Reason == "" || !plan.Settled || plan.Cheapest != "" {
				t.Errorf("%s, %s is %s: %s", timing, found.Key, found.Status, found.Reason)
			}
		}
	}
}

func TestRequirementsAreRefusedByName(t *testing.T) {
	for key, r := range map[string]Requirements{
		"target loss":     required(t, smallSwitch, "mean_delay=1us"),
		"throughput":      required(t, "ports=2 rate=100Gb/s", "0.01"),
		"timing":          required(t, smallSwitch+" timing=sometimes", "0.01"),
		"max_wavelengths": required(t, "ports=2 rate=100Gb/s throughput=1Gb/s max_wavelengths=0", "0.01"),
	} {
		_, err := PlanSwitch(t.Context(), r, ExampleCosts(), nil)
		if faults := Faults(err); len(faults) != 1 || faults[0].Key != key {
			t.Errorf("%v is refused with %v, want a fault in %s", r, err, key)
		}
	}
	if _, err := PlanSwitch(t.Context(), ExampleRequirements(), Costs{"gate": "0"}, nil); Faults(err) == nil {
		t.Errorf("a plan without prices ends with %v", err)
	}
}

func benchmarkedPlan(b *testing.B) (Requirements, Costs) {
	costs := ExampleCosts()
	costs["converter"] = "50"
	return required(b, "ports=8 rate=100Gb/s throughput=400Gb/s lengths=trimodal", "1e-9"), costs
}

// Target: 2 s for a column of each of the five architectures that have a formula.
func BenchmarkTargetPlanFirstColumns(b *testing.B) {
	r, costs := benchmarkedPlan(b)
	for run := 0; b.Loop(); run++ {
		ctx, cancel := context.WithCancel(b.Context())
		r.Inputs["packet_size"] = fmt.Sprint(485.6+float64(run), " B") // so that nothing is remembered
		_, err := PlanSwitch(ctx, r, costs, func(sofar Plan) {
			if len(sofar.Architectures) >= 5 {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			b.Fatal(err)
		}
	}
}

// Target: 60 s.
func BenchmarkTargetPlanSettled(b *testing.B) {
	r, costs := benchmarkedPlan(b)
	for run := 0; b.Loop(); run++ {
		r.Inputs["packet_size"] = fmt.Sprint(485.6+float64(run), " B")
		if plan := planned(b, r, costs); !plan.Settled {
			b.Fatal(plan.Summary)
		}
	}
}
