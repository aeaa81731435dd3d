package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// sweepFlags are the settings of a chart, as typed.
type sweepFlags struct {
	over, y, yScale, view string
	curves                []string
	csv                   bool
	output
}

func (p *program) sweep() *cobra.Command {
	var f sweepFlags
	cmd := p.modelCommand(&cobra.Command{
		Use:   `sweep MODEL key=value… --over KEY=FROM:TO[:POINTS][:log] [--curves "KEY=A;B;C"] [--out FILE]`,
		Short: "Tabulate or chart a result against an input",
		Long: `Tabulate or chart a result against an input.
With --for, every point is solved anew. But if --over sweeps the unknown itself, or is left out,
the design is solved once and marked on its curve.`,
	}, &question{}, func(ctx context.Context, d dimensioning.Design) error { return p.runSweep(ctx, d, &f) })

	flags := cmd.Flags()
	flags.StringVar(&f.over, "over", "", "the x `AXIS`, as KEY[=FROM:TO[:POINTS]][:log]")
	flags.StringArrayVar(&f.curves, "curves", nil, "a `FAMILY` of curves, as \"KEY=A;B;C\" or KEY alone; may be given twice")
	flags.StringVar(&f.y, "y", "", "the `RESULT` on the y axis, or several split by commas")
	flags.StringVar(&f.yScale, "y-scale", "", "the `SCALE` of the y axis: linear or log")
	flags.StringVar(&f.view, "chart", "", "one of the model's charts, by `NAME`")
	flags.BoolVar(&f.csv, "csv", false, "print the table as CSV, with every digit")
	f.addFlags(cmd)
	completeFlag(cmd, "over", "=", sweptKeys)
	completeFlag(cmd, "curves", "=", familyKeys)
	completeFlag(cmd, "y", "", resultKeys)
	completeFlag(cmd, "chart", "", viewKeys)
	completeFlag(cmd, "y-scale", "", func(*dimensioning.Problem) []option {
		return []option{{Key: string(dimensioning.Linear)}, {Key: string(dimensioning.Logarithmic)}}
	})
	return cmd
}

func (p *program) runSweep(ctx context.Context, d dimensioning.Design, f *sweepFlags) (err error) {
	if f.csv && p.json {
		return refuse("give --csv or --json, not both")
	}
	if d.Chart, err = f.chart(); err != nil {
		return err
	}
	if err := f.prepare(); err != nil {
		return err
	}
	fig, err := dimensioning.Sweep(ctx, d)
	if err != nil {
		return err
	}
	if err := f.write(ctx, fig); err != nil {
		return err
	}
	notes := []string{}
	if len(f.curves) == 0 && f.view == "" { // an input may apply to some curves only
		notes = ignored(d, dimensioning.Modelling)
	}
	notes = append(notes, d.FilesRead()...)
	switch {
	case p.json:
		return p.printJSON(sweepDocument{d.Model, newChartDocument(fig), f.paths, notes})
	case f.csv:
		_, err = p.out.WriteString(export.CSV(export.Data(fig)))
		return err
	case len(f.paths) > 0:
		p.printWritten(f.paths)
	default:
		p.printFigure(fig)
	}
	p.printNotes(notes)
	return nil
}

func (p *program) printFigure(f figure.Figure) {
	p.printLines("", export.Wrap(f.Caption, lineWidth)...)
	data := export.Data(f)
	// For reading, each cell carries the unit that suits it.
	baseUnits := strings.NewReplacer(" ("+f.X.Unit.Symbol()+")", "", " ("+f.Y.Unit.Symbol()+")", "")
	for i, cell := range data.Rows[0] {
		data.Rows[0][i].Text = baseUnits.Replace(cell.Text)
	}
	p.printSheet(data)
}

func (f *sweepFlags) chart() (dimensioning.Chart, error) {
	c := dimensioning.Chart{View: f.view, Y: f.y}
	var known bool
	c.YScale, known = scaleOf(f.yScale)
	if !known && f.yScale != "" {
		return c, refuse("y-scale: %s", dimensioning.Misspelt(f.yScale, []string{"linear", "log"}))
	}
	for _, family := range f.curves {
		key, values, _ := strings.Cut(family, "=")
		c.Curves = append(c.Curves, dimensioning.Family{Key: key, Values: values})
	}
	return c, readOver(&c, f.over)
}

// readOver reads KEY[=FROM:TO[:POINTS]][:log]. A named chart with an axis of
// its own takes FROM:TO alone.
func readOver(c *dimensioning.Chart, over string) error {
	if at := strings.LastIndex(over, ":"); at >= 0 {
		if scale, ok := scaleOf(over[at+1:]); ok {
			c.XScale, over = scale, over[:at]
		}
	}
	key, span, ranged := strings.Cut(over, "=")
	if !ranged && strings.Contains(over, ":") {
		key, span, ranged = "", over, true
	}
	c.X = key
	if !ranged {
		return nil
	}
	parts := strings.Split(span, ":")
	if len(parts) < 2 || len(parts) > 3 || key == "" && c.View == "" {
		return refuse("over: write KEY=FROM:TO, then :POINTS and :log if wanted")
	}
	c.From, c.To = parts[0], parts[1]
	if len(parts) == 3 {
		points, err := quantity.Parse(parts[2], quantity.Count)
		if err != nil {
			return refuse("over: the third part is the number of points, not a step: %v", err)
		}
		c.Points = int(min(max(points, 1), 1e9)) // 0 would stand for the default
	}
	return nil
}

func scaleOf(word string) (dimensioning.Scale, bool) {
	switch strings.ToLower(strings.TrimSpace(word)) {
	case "log", "logarithmic":
		return dimensioning.Logarithmic, true
	case "lin", "linear":
		return dimensioning.Linear, true
	}
	return dimensioning.Automatic, false
}
