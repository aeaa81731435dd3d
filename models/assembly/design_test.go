package assembly

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// report is the traffic of the report's chapter 5: 100 Mbit/s of 485.6-byte packets.
func report(p Policy, load, timer, threshold, minSize float64) Design {
	return Design{p, 100e6 * load / (8 * 485.6), 485.6, timer, threshold, minSize}
}

// backbone puts 3,000 packets in a burst.
func backbone(p Policy) Design { return Design{p, 1.5e6, 500, 2e-3, 1520e3, 1300e3} }

var policyNames = map[Policy]string{Time: "time", Volume: "volume", Hybrid: "hybrid"}

func evaluate(t testing.TB, d Design) Results {
	t.Helper()
	r, err := d.Evaluate()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func TestTable52(t *testing.T) {
	near(t, "scenario I", evaluate(t, report(Hybrid, 0.5, 3.95e-3, 25e3, 10e3)).TimerClosed, 0.5, 0.02)
	near(t, "scenario II", evaluate(t, report(Hybrid, 0.5, 3.53e-3, 25e3, 18e3)).TimerClosed, 0.7, 0.02)
}

// bigPoisson returns n Poisson masses in 600-bit arithmetic, normalised by their sum.
func bigPoisson(mean float64, n int) []*big.Float {
	p, total := make([]*big.Float, n), wide(0)
	for k := range p {
		p[k] = wide(1)
		if k > 0 {
			p[k].Mul(p[k-1], wide(mean)).Quo(p[k], wide(float64(k)))
		}
		total.Add(total, p[k])
	}
	for _, v := range p {
		v.Quo(v, total)
	}
	return p
}

func wide(v float64) *big.Float { return new(big.Float).SetPrec(600).SetFloat64(v) }

// The expected values are the defining sums over every count from 0, in
// arithmetic wide enough to subtract freely.
func TestSumsAgreeWithExtendedPrecision(t *testing.T) {
	for _, means := range [][2]float64{
		{1e-12, 1e-13}, {1e-9, 3}, {0.5, 0.5}, {7.9, 7}, {8, 7.99}, {2, 230}, {1e-3, 60}, {51, 37},
		{170, 520}, {3000, 3040}, {3000, 2600}, {3000, 1580},
	} {
		for _, m := range [][2]float64{means, {means[1], means[0]}} {
			y, x := m[0], m[1]
			n := int(1.3*max(x, y)) + 300
			px, py := bigPoisson(x, n), bigPoisson(y, n)
			above, tie, excess, mean, triangular := wide(0), wide(0), wide(0), wide(0), wide(0)
			belowX, belowY, momentX := wide(0), wide(0), wide(0)
			product := func(a, b *big.Float) *big.Float { return wide(0).Mul(a, b) }
			for j := range n {
				k := float64(j)
				above.Add(above, product(py[j], belowX))
				tie.Add(tie, product(py[j], px[j]))
				excess.Add(excess, product(py[j], wide(0).Sub(product(wide(k-1), belowX), momentX)))
				if j > 0 {
					both := product(wide(0).Sub(wide(1), belowX), wide(0).Sub(wide(1), belowY))
					mean.Add(mean, both)
					triangular.Add(triangular, product(wide(k), both))
				}
				belowX.Add(belowX, px[j])
				belowY.Add(belowY, py[j])
				momentX.Add(momentX, product(wide(k), px[j]))
			}
			c := compare(y, x)
			gotMean, gotTriangular := minMoments(x, y)
			for _, q := range []struct {
				name string
				got  float64
				want *big.Float
			}{
				{"above", c.above, above}, {"not above", c.notAbove, wide(0).Sub(wide(1), above)}, {"tie", c.tie, tie},
				{"excess", c.excess, excess}, {"mean", gotMean, mean}, {"triangular", gotTriangular, triangular},
			} {
				if want, _ := q.want.Float64(); !(math.Abs(q.got-want) <= 1e-11*want) {
					t.Errorf("y = %g, x = %g: %s = %.13g, want %.13g", y, x, q.name, q.got, want)
				}
			}
		}
	}
}

// For equal means m, P(Y = X) = e^(−2m)·I₀(2m) → 1/√(4πm), and E[min] → m − √(m/π).
func TestLargestBurstsMatchTheAsymptotes(t *testing.T) {
	const m = MaxPackets
	c := compare(m, m)
	near(t, "tie", c.tie, 1/math.Sqrt(4*math.Pi*m), 1e-9)
	near(t, "above", c.above, (1-c.tie)/2, 1e-10)
	mean, _ := minMoments(m, m)
	near(t, "shortfall", m-mean, math.Sqrt(m/math.Pi), 1e-6)
}

// Under the timer the first packet waits T and the other λT wait T/2.
func TestMeanDelayOfTheTimer(t *testing.T) {
	d := report(Time, 0.3, 4e-3, 0, 0)
	others := d.PacketRate * d.Timer
	near(t, "delay", evaluate(t, d).MeanDelay, (d.Timer+others*d.Timer/2)/(1+others), 1e-13)
}

func randomDesign(rng *rand.Rand, loPackets, hiPackets float64) Design {
	logUniform := func(lo, hi float64) float64 { return lo * math.Pow(hi/lo, rng.Float64()) }
	d := Design{Policy: Policy(rng.IntN(3)), PacketRate: logUniform(1, 1e9), PacketSize: logUniform(1, 1e5)}
	packets := logUniform(loPackets, hiPackets)
	nearby := func() float64 { return packets * math.Exp(rng.NormFloat64()*min(1, 3/math.Sqrt(packets))) }
	d.Timer, d.Threshold, d.MinSize = nearby()/d.PacketRate, nearby()*d.PacketSize, nearby()*d.PacketSize
	return d
}

func TestResultsStayInRangeAndMoveTheRightWay(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 3000 {
		d := randomDesign(rng, 1e-30, 1e6)
		if i%2 == 0 {
			d = randomDesign(rng, 0.1, 1e4)
			d.Timer *= math.Exp(3 * rng.NormFloat64())
		}
		if d.Validate() != nil {
			continue
		}
		r := evaluate(t, d)
		if !(r.Padded >= 0 && r.Padded <= 1 && r.TimerClosed >= 0 && r.TimerClosed <= 1 && r.PacketsPerBurst >= 1 &&
			r.Overhead >= 0 && r.MeanSize >= d.MinSize*(1-1e-12) && r.MeanDelay >= 0 && r.MeanDelay <= d.timer()*(1+1e-12)) {
			t.Fatalf("%+v gives %+v", d, r)
		}
		longer := d
		longer.Timer *= 1.1
		longer.Threshold *= 1.1
		const slack = 1 + 1e-10
		if l := evaluate(t, longer); l.Padded > r.Padded*slack || l.Overhead > r.Overhead*slack || l.MeanDelay*slack < r.MeanDelay {
			t.Fatalf("%+v gives %+v, and longer bursts %+v", d, r, l)
		}
	}
}

func TestBadDesignsNameTheField(t *testing.T) {
	for want, d := range map[string]Design{
		"policy":       {Policy: 7},
		"packet rate":  {Time, math.NaN(), 1, 1, 0, 0},
		"packet size":  {Time, 1, 0, 1, 0, 0},
		"timer":        {Hybrid, 1, 1, 0, 1, 0},
		"threshold":    {Volume, 1, 1, 0, math.Inf(1), 0},
		"minimum size": {Time, 1, 1, 1, 0, -1},
		"limit":        {Time, 1e9, 1, 2, 0, 0},
	} {
		if _, err := d.Evaluate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v does not mention %q", d, err, want)
		}
	}
}

// The target is 1 ms at 3,000 packets a burst.
func BenchmarkTargetEvaluate(b *testing.B) {
	for p := Time; p <= Hybrid; p++ {
		b.Run(policyNames[p], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := backbone(p).Evaluate(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
