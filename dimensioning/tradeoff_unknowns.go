package dimensioning

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
)

// offAxes lists the design's unknowns that are on neither axis of the map.
func (m grid) offAxes() []model.Key {
	if m.answer.job.Unknown == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(m.answer.job.Unknown.Keys), func(key model.Key) bool { return key == m.x.Key || key == m.y.Key })
}

// solveRows gives each row the values of the other unknowns with which it needs the least x, if the
// problem can solve for them and x together. A row's outline then ends where its own answer does.
func (m *grid) solveRows(ctx context.Context) error {
	others := m.offAxes()
	together := append([]model.Key{m.x.Key}, others...)
	if _, err := m.job.Solving(together...); len(others) == 0 || err != nil {
		return nil //nolint:nilerr // the other unknowns are then held, and the summary says so
	}
	m.solved = others
	return parallel.Each(ctx, len(m.curves), func(ctx context.Context, row int) error {
		c, j := &m.curves[row], m.job
		j.Values, j.Brief = c.values, true
		j, err := j.Solving(together...)
		if err != nil {
			return m.forgive(err)
		}
		o, err := j.Solve(ctx, j.Targeted())
		if err != nil {
			return m.forgive(err)
		}
		quoted, err := quote(ctx, j, o)
		for _, key := range others {
			c.values = c.values.With(key, quoted.Number(key))
		}
		return err
	})
}

// unknownsSentence says what becomes of the unknowns that are on neither axis. It starts with a space, or is empty.
func (m grid) unknownsSentence() string {
	if m.solved != nil {
		return fmt.Sprintf(" The %s is solved anew for each %s.", labelsOf(m.job.Problem, m.solved), m.y.Name())
	}
	var held []string
	for _, key := range m.offAxes() {
		q := m.job.Problem.Param(key)
		held = append(held, fmt.Sprintf("the %s is held at %s", q.Name(), q.Format(m.job.Values.Number(key))))
	}
	if held == nil {
		return ""
	}
	return " " + words.Capitalised(words.Join(held, "and")) + "."
}

// solvedByRow writes the values that solveRows found, by y.
func (m grid) solvedByRow() map[float64]map[string]string {
	rows := map[float64]map[string]string{}
	for row, c := range m.curves {
		texts := map[string]string{}
		for _, key := range m.solved {
			texts[key.String()] = m.job.Problem.Param(key).Text(c.values.Number(key), -1)
		}
		rows[m.yValue[row]] = texts
	}
	return rows
}
