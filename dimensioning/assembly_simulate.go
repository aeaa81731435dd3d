package dimensioning

import (
	"context"
	"io"
	"math/rand/v2"
	"strconv"

	"optidim/dimensioning/internal/replicate"
	"optidim/models/assembly"
)

// assemblyStride is how many packets are assembled in about a millisecond.
const assemblyStride = 50000

// assemblyTracePackets is the most packets in a trace that is assembled one by one: some minutes' work.
const assemblyTracePackets = 1e10

var assemblySizes = map[string]assembly.Sizes{"exponential": assembly.Exponential, "trimodal": assembly.Trimodal}

func assemblySimulate(v values) (simulator, error) {
	d, sizes := assemblyDesign(v), assemblySizes[v.choice("sizes")]
	r, err := d.Evaluate()
	if err != nil {
		return simulator{}, err
	}
	// A share that the design fixes at 0 or 1 has nothing to measure, and would never be precise.
	s := simulator{results: []string{"mean_delay", "packets_per_burst", "mean_size", "mean_gap"}, stride: assemblyStride, whole: "packets"}
	// Nothing is measured until each replication has closed a burst.
	s.warmUp = int(2 * r.PacketsPerBurst)
	if d.Policy == assembly.Hybrid {
		s.results = append(s.results, "timer_closed")
	}
	if d.MinSize > 0 && (d.Policy != assembly.Volume || d.MinSize > d.Threshold) {
		s.results, s.whole = append([]string{"padded", "overhead"}, s.results...), "bursts"
	}
	if sizes == assembly.Trimodal {
		s.notes = []string{"Packet sizes are trimodal here, and exponential in the model."}
	}
	s.start = func(src *rand.PCG) replicate.Replication {
		a, _ := assembly.NewAssembler(d, sizes, src) // the design is valid
		return func(steps int, tally []replicate.Ratio) {
			c := a.Advance(steps)
			for i, key := range s.results {
				tally[i].Add(assemblyRatio(c, key))
			}
		}
	}
	return s, nil
}

// assemblyRatio returns the totals whose ratio measures a result.
func assemblyRatio(c assembly.Counts, key string) (part, whole float64) {
	switch key {
	case "overhead":
		return c.Padding, c.Payload
	case "mean_delay":
		return c.Waiting, float64(c.Packets)
	case "padded":
		part = float64(c.Padded)
	case "timer_closed":
		part = float64(c.TimerClosed)
	case "packets_per_burst":
		part = float64(c.Packets)
	case "mean_size":
		part = c.Payload + c.Padding
	case "mean_gap":
		part = c.Time
	}
	return part, float64(c.Bursts)
}

// assemblyPacketLevel returns a source of bursts built packet by packet, which
// heeds the context even within a burst.
func assemblyPacketLevel(ctx context.Context, d assembly.Design, sizes assembly.Sizes, src rand.Source) (func() (assembly.Burst, error), error) {
	a, err := assembly.NewAssembler(d, sizes, src)
	return func() (assembly.Burst, error) {
		for ctx.Err() == nil {
			if b, _, closed := a.Run(assemblyStride); closed {
				return b, nil
			}
		}
		return assembly.Burst{}, ctx.Err()
	}, err
}

// assemblyBursts returns the source of bursts that the key generator chooses.
func assemblyBursts(ctx context.Context, v values, src rand.Source) (func() (assembly.Burst, error), error) {
	if sizes, ok := assemblySizes[v.choice("generator")]; ok {
		return assemblyPacketLevel(ctx, assemblyDesign(v), sizes, src)
	}
	g, err := assembly.NewGenerator(assemblyDesign(v), src)
	return func() (assembly.Burst, error) { return g.Next(), ctx.Err() }, err
}

// assemblyCheckTrace refuses to assemble more packets one by one than a trace may hold.
func assemblyCheckTrace(v values, count int) error {
	if _, oneByOne := assemblySizes[v.choice("generator")]; !oneByOne {
		return nil
	}
	r, err := assemblyDesign(v).Evaluate()
	if packets := r.PacketsPerBurst * float64(count); packets > assemblyTracePackets {
		return pastLimit("generator", "would assemble %s packets one by one, and the limit is %s; use the fast generator, or fewer bursts",
			formatNumber(packets), formatNumber(assemblyTracePackets))
	}
	return err
}

func assemblyGenerate(ctx context.Context, v values, src *rand.PCG, count int, w io.Writer) error {
	if err := assemblyCheckTrace(v, count); err != nil {
		return err
	}
	next, err := assemblyBursts(ctx, v, src)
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
