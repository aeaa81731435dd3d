package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"optidim/dimensioning"
)

func (p *program) simulate() *cobra.Command {
	var options dimensioning.VerifyOptions
	var o output
	cmd := p.modelCommand(&cobra.Command{
		Use:   "simulate MODEL key=value… [--seed N] [--precision 5%] [--max-time 30s]",
		Short: "Check a design by simulation, with a 95% confidence interval",
	}, &question{role: dimensioning.Simulation}, func(ctx context.Context, d dimensioning.Design) error {
		if err := o.prepare(); err != nil {
			return err
		}
		options.Curve = options.Curve || len(o.paths) > 0
		show, finish := p.progress("Simulating")
		v, err := dimensioning.Verify(ctx, d, options, func(share float64, _ dimensioning.Verification) { show(share) })
		finish()
		if err != nil {
			return err
		}
		v.Details = slices.Concat(v.Details, d.FilesRead(), ignored(d, dimensioning.Simulation))
		if p.json {
			return errors.Join(p.printJSON(v), o.write(ctx, v.Figure))
		}
		p.printLines("", v.Verdict+".")
		p.printLines("", v.Details...)
		p.printSheet(v.Sheet())
		if err := o.write(ctx, v.Figure); err != nil || len(o.paths) == 0 {
			return err
		}
		p.printLines("", "")
		p.printWritten(o.paths)
		return nil
	})

	addSimulationFlags(cmd, &options.Seed, &options.Precision, &options.MaxTime, dimensioning.VerifyParams)
	cmd.Flags().BoolVar(&options.Curve, "curve", false, "also simulate points along the design's curve, as --out does")
	o.addFlags(cmd)
	return cmd
}
