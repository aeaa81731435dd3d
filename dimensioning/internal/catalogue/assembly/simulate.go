package assembly

import (
	"context"
	"io"
	"math/rand/v2"
	"strconv"

	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/words"
	"optidim/models/assembly"
)

// stride is how many packets are assembled in about a millisecond.
const stride = 50000

// maxTracePackets is the most packets in a trace that is assembled one by one: some minutes' work.
const maxTracePackets = 1e10

// packetSizes returns the law that a key chooses for packets that are assembled one by one.
func packetSizes(v model.Values, key model.Key) assembly.Sizes {
	if v.Is(key, "trimodal") {
		return assembly.Trimodal
	}
	return assembly.Exponential
}

func simulate(v model.Values) (model.Simulator, error) {
	d, sizes := assembler.Read(v), packetSizes(v, sizesKey)
	r, err := d.Evaluate()
	if err != nil {
		return model.Simulator{}, err
	}
	// A share that the design fixes at 0 or 1 has nothing to measure, and would never be precise.
	s := model.Simulator{Results: []model.Key{meanDelayKey, packetsPerBurstKey, meanSizeKey, meanGapKey}, Stride: stride, Whole: "packets"}
	// Nothing is measured until each replication has closed a burst.
	s.WarmUp = int(2 * r.PacketsPerBurst)
	if d.Policy == assembly.Hybrid {
		s.Results = append(s.Results, timerClosedKey)
	}
	if d.MinSize > 0 && (d.Policy != assembly.Volume || d.MinSize > d.Threshold) {
		s.Results, s.Whole = append([]model.Key{paddedKey, overheadKey}, s.Results...), "bursts"
	}
	if sizes == assembly.Trimodal {
		s.Notes = []string{"Packet sizes are trimodal here, and exponential in the model."}
	}
	start := func(src *rand.PCG) *assembly.Assembler {
		a, _ := assembly.NewAssembler(d, sizes, src) // the design is valid
		return a
	}
	s.Start = func(src *rand.PCG) replicate.Replication {
		a := start(src)
		return tallying(s.Results, func(events int) (assembly.Counts, float64) {
			c := a.Advance(events)
			return c, float64(c.Padded)
		})
	}
	if start(rand.NewPCG(0, 0)).Tilted() == nil {
		return s, nil
	}
	return s.WithImportanceSampling([]model.Key{paddedKey, overheadKey}, func(src *rand.PCG) replicate.Replication {
		return tallying(s.Results, start(src).Tilted())
	}), nil
}

// tallying returns the replication that measures the results from the totals of an assembler, and its padded bursts.
func tallying(results []model.Key, advance func(events int) (assembly.Counts, float64)) replicate.Replication {
	return func(events int, tally []replicate.Ratio) {
		c, padded := advance(events)
		for i, key := range results {
			tally[i].Add(totalsOf(c, padded, key))
		}
	}
}

// totalsOf returns the totals whose ratio measures a result.
func totalsOf(c assembly.Counts, padded float64, key model.Key) (part, whole float64) {
	switch key {
	case overheadKey:
		return c.Padding, c.Payload
	case meanDelayKey:
		return c.Waiting, float64(c.Packets)
	case paddedKey:
		part = padded
	case timerClosedKey:
		part = float64(c.TimerClosed)
	case packetsPerBurstKey:
		part = float64(c.Packets)
	case meanSizeKey:
		part = c.Payload + c.Padding
	case meanGapKey:
		part = c.Time
	}
	return part, float64(c.Bursts)
}

// packetLevel returns a source of bursts built packet by packet, which
// heeds the context even within a burst.
func packetLevel(ctx context.Context, d assembly.Design, sizes assembly.Sizes, src rand.Source) (func() (assembly.Burst, error), error) {
	a, err := assembly.NewAssembler(d, sizes, src)
	return func() (assembly.Burst, error) {
		for ctx.Err() == nil {
			if b, _, closed := a.Run(stride); closed {
				return b, nil
			}
		}
		return assembly.Burst{}, ctx.Err()
	}, err
}

// burstSource returns the source of bursts that the key generator chooses.
func burstSource(ctx context.Context, v model.Values, src rand.Source) (func() (assembly.Burst, error), error) {
	if !v.Is(generatorKey, "fast") {
		return packetLevel(ctx, assembler.Read(v), packetSizes(v, generatorKey), src)
	}
	g, err := assembly.NewGenerator(assembler.Read(v), src)
	return func() (assembly.Burst, error) { return g.Next(), ctx.Err() }, err
}

// checkTrace refuses to assemble more packets one by one than a trace may hold.
func checkTrace(v model.Values, count int) error {
	if v.Is(generatorKey, "fast") {
		return nil
	}
	r, err := assembler.Read(v).Evaluate()
	if packets := r.PacketsPerBurst * float64(count); packets > maxTracePackets {
		return model.PastLimit(generatorKey, "would assemble %s packets one by one, and the limit is %s; use the fast generator, or fewer bursts",
			words.Number(packets), words.Number(maxTracePackets))
	}
	return err
}

func generate(ctx context.Context, v model.Values, src *rand.PCG, count int, w io.Writer) error {
	if err := checkTrace(v, count); err != nil {
		return err
	}
	next, err := burstSource(ctx, v, src)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(w, "time_s,gap_s,size_bytes,payload_bytes,packets,timer_closed\n"); err != nil {
		return err
	}
	var row []byte
	var now float64
	for range count {
		b, err := next()
		if err != nil {
			return err
		}
		now += b.Gap
		row = append(strconv.AppendFloat(row[:0], now, 'g', -1, 64), ',')
		for _, x := range [...]float64{b.Gap, b.Size, b.Payload} {
			row = append(strconv.AppendFloat(row, x, 'g', 10, 64), ',')
		}
		row = strconv.AppendInt(row, int64(b.Packets), 10)
		if b.TimerClosed {
			row = append(row, ",1\n"...)
		} else {
			row = append(row, ",0\n"...)
		}
		if _, err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}
