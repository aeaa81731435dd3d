package study

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"optidim/dimensioning"
	"optidim/dimensioning/internal/files/table"
)

// Decode reads a study in any common encoding. A damaged file or an unknown
// key is refused with its line; values are checked only when a design is used.
func Decode(data []byte) (Study, error) {
	if len(data) > maxBytes {
		return Study{}, fmt.Errorf("it is past the limit of %d MB", maxBytes>>20)
	}
	text, err := table.Decode(data)
	if err != nil {
		return Study{}, err
	}
	return decode(text)
}

func decode(text string) (Study, error) {
	doc := document(text)
	if err := doc.checkCells(); err != nil {
		return Study{}, err
	}
	if err := doc.checkKeys(); err != nil {
		return Study{}, err
	}
	doc = doc.withLowerCaseKeys()
	if err := doc.checkVersion(); err != nil {
		return Study{}, err
	}
	if err := doc.checkNames(); err != nil {
		return Study{}, err
	}
	var f file
	if err := toml.NewDecoder(strings.NewReader(string(doc))).EnableUnmarshalerInterface().Decode(&f); err != nil {
		return Study{}, doc.explain(err)
	}
	if len(f.Designs) == 0 {
		return Study{}, errors.New("it holds no [[design]]")
	}
	s := Study{
		Title: string(f.Title), Note: string(f.Note), Selected: f.index(f.Selected), Tab: string(f.Tab),
		Compare: dimensioning.CompareSettings{
			Baseline: f.index(f.Compare.Baseline), Panels: f.Compare.Panels, X: f.Compare.X.key(), Y: strings.Join(f.Compare.Y.keys(), ","),
		},
	}
	var prices []string
	for _, q := range dimensioning.Prices() {
		prices = append(prices, q.Key)
	}
	var err error
	if s.Costs, err = doc.values(f.Costs, prices, "costs"); err != nil {
		return Study{}, err
	}
	if s.Plan, err = doc.plan(f.Plan); err != nil {
		return Study{}, err
	}
	for i, fd := range f.Designs {
		d, err := doc.design(fd, i)
		if err != nil {
			return Study{}, err
		}
		s.Designs = append(s.Designs, d)
	}
	return s, nil
}

// checkVersion comes first, since a newer file may hold anything.
func (doc document) checkVersion() error {
	for e := range doc.entries() {
		if e.path != "version" {
			continue
		}
		switch n, err := strconv.Atoi(e.value); {
		case err != nil || n < 1:
			return doc.fault("version", "the version must be a whole number, such as %d", version)
		case n > version:
			return fmt.Errorf("it is a study of version %d, and this Optidim reads up to version %d; open it in a newer Optidim", n, version)
		}
		return nil
	}
	if err := toml.Unmarshal([]byte(doc), &struct{}{}); err != nil {
		return doc.explain(err)
	}
	return fmt.Errorf("it is not an Optidim study, which starts with \"version = %d\"", version)
}

func (doc document) design(f fileDesign, i int) (dimensioning.Design, error) {
	at := "design." + strconv.Itoa(i)
	p, err := dimensioning.Lookup(string(f.Model))
	if err != nil {
		return dimensioning.Design{}, doc.fault(at+".model", "%v", err)
	}
	d := dimensioning.Design{
		Name: "Design " + strconv.Itoa(i+1), Model: p.Key, Colour: i, Hidden: f.Hidden,
		Simulation: f.Simulation.settings(), Chart: f.Chart.chart(), Tradeoff: f.Tradeoff.settings(),
	}
	if f.Name != nil {
		d.Name = string(*f.Name)
	} else if f.AutoName != "" {
		d.Name, d.AutoName = string(f.AutoName), string(f.AutoName)
	}
	if f.Colour > 0 {
		d.Colour = f.Colour - 1
	}
	if keys := f.SolveFor.keys(); len(keys) > 0 {
		d.SolveFor = keys
	}
	var params, results, targets, views []string
	for _, q := range p.Params {
		params = append(params, q.Key)
	}
	for _, r := range p.Results {
		results = append(results, r.Key)
		if r.Target {
			targets = append(targets, r.Key)
		}
	}
	for _, v := range p.Views {
		views = append(views, v.Key)
	}
	if d.Inputs, err = doc.values(f.Inputs, params, at+".inputs"); err != nil {
		return d, err
	}
	if d.Targets, err = doc.values(f.Targets, targets, at+".targets"); err != nil {
		return d, err
	}
	var curves []string
	for _, family := range d.Chart.Curves {
		curves = append(curves, family.Key)
	}
	scales := []string{string(dimensioning.Linear), string(dimensioning.Logarithmic)}
	for _, names := range []struct {
		path         string
		given, known []string
	}{
		{"solve_for", d.SolveFor, params},
		{"chart.view", f.Chart.View.keys(), views},
		{"chart.x", f.Chart.X.keys(), params},
		{"chart.y", f.Chart.Y.keys(), slices.Concat(results, params)},
		{"chart.solve_for", f.Chart.SolveFor.keys(), params},
		{"chart.curves", curves, params},
		{"chart.x_scale", f.Chart.XScale.keys(), scales},
		{"chart.y_scale", f.Chart.YScale.keys(), scales},
		{"tradeoff.x", f.Tradeoff.X.keys(), params},
		{"tradeoff.y", f.Tradeoff.Y.keys(), params},
	} {
		for _, name := range names.given {
			if !slices.Contains(names.known, name) {
				return d, doc.fault(at+"."+names.path, "%s", dimensioning.Misspelt(name, names.known))
			}
		}
	}
	return d, nil
}

// values checks the keys of the table at path.
func (doc document) values(given texts, known []string, path string) (map[string]string, error) {
	values := make(map[string]string, len(given))
	for _, written := range slices.Sorted(maps.Keys(given)) {
		key := text(written).key()
		if !slices.Contains(known, key) {
			return nil, doc.fault(path+"."+key, "%s", dimensioning.Misspelt(written, known))
		}
		if _, twice := values[key]; twice {
			return nil, doc.fault(path+"."+key, "%s is given twice", key)
		}
		values[key] = string(given[written])
	}
	return values, nil
}
