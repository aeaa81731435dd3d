package study

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"optidim/dimensioning"
)

var version1 = Study{
	Title: "Uplink", Note: "Two ways to size it.", Selected: 1, Tab: "compare",
	Costs:   dimensioning.Costs{"wavelength": "1 200", "fiber_km": "3.5"},
	Compare: dimensioning.CompareSettings{Baseline: 1, Panels: true, X: "wavelengths", Y: "loss"},
	Designs: []dimensioning.Design{{
		Name: "Burst link", Model: "link", Colour: 3, SolveFor: []string{"wavelengths"},
		Inputs:  map[string]string{"sources": "1024", "load": "2,5 %", "wavelengths": "3e"},
		Targets: map[string]string{"loss": "1e-9"},
		Chart: dimensioning.Chart{
			View: "methods", X: "load", From: "0.01", To: "5%", Points: 21, Y: "wavelengths", SolveFor: "wavelengths",
			XScale: dimensioning.Logarithmic, YScale: dimensioning.Linear,
			Curves: []dimensioning.Family{{Key: "fibers", Values: "1; 2"}, {Key: "method"}},
		},
		Tradeoff: dimensioning.TradeoffSettings{X: "wavelengths", XFrom: "1", XTo: "80", Y: "fibers", YFrom: "1", YTo: "4"},
	}, {
		Name: "Design 2", Model: "pool", Colour: 1, Hidden: true, SolveFor: []string{"wavelengths", "shared"},
		Inputs:  map[string]string{"erlangs": "16", "priority_share": "0.2"},
		Targets: map[string]string{"loss_high": "10^-6", "loss_low": ""},
	}},
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAVersion1FileStaysReadable(t *testing.T) {
	got, err := Load("testdata/version1.toml")
	if err != nil || !reflect.DeepEqual(got, version1) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// A field that is added to a design fails here until the file holds it too.
func TestEveryFieldIsSaved(t *testing.T) {
	s := version1.Clone()
	s.Designs[0].Hidden, s.Designs[0].AutoName = true, s.Designs[0].Name
	s.Designs[0].Simulation = dimensioning.SimulationSettings{Always: true, Seed: "7", Precision: "2%", MaxTime: "2m"}
	s.Plan = new(dimensioning.ExampleRequirements())
	s.Plan.MaxTime = "5m"
	var check func(v reflect.Value)
	check = func(v reflect.Value) {
		for field, value := range v.Fields() {
			if value.IsZero() && field.IsExported() {
				t.Errorf("%s.%s is not covered", v.Type(), field.Name)
			} else if value.Kind() == reflect.Struct {
				check(value)
			}
		}
	}
	check(reflect.ValueOf(s))
	check(reflect.ValueOf(s.Designs[0]))
	roundTrip(t, s)
}

func roundTrip(t *testing.T, s Study) {
	t.Helper()
	data, err := Encode(s)
	must(t, err)
	if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, s.Clone()) {
		t.Fatalf("%+v\ncame back from\n%s\nas %+v, %v", s, data, got, err)
	}
}

func TestWhateverIsTypedComesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 8))
	pieces := []string{
		"0.5", "1e-", " ", "µs", "×10⁻⁹", ";", `"`, `'`, `'''`, `\`, "\n", "\r\n", "\t", "\x00", "\x1a", "\x7f", "\ufeff", "\u2028", "#", "[[design]]", "=", "光", "🙂",
	}
	typed := func() (s string) {
		for range random.IntN(5) {
			s += pieces[random.IntN(len(pieces))]
		}
		return s
	}
	problems := dimensioning.Problems()
	for range 300 {
		s := Study{Title: typed(), Note: typed(), Tab: typed(), Costs: dimensioning.Costs{"gate": typed()}}
		for range 1 + random.IntN(3) {
			p := problems[random.IntN(len(problems))]
			key := func() string { return p.Params[random.IntN(len(p.Params))].Key }
			d := p.Example()
			d.Name, d.Colour, d.Hidden = typed(), random.IntN(20), random.IntN(2) == 0
			d.AutoName = []string{"", d.Name}[random.IntN(2)]
			d.Inputs[key()], d.Inputs[key()] = typed(), typed()
			for result := range d.Targets {
				d.Targets[result] = typed()
			}
			d.Chart.X, d.Chart.From, d.Chart.To, d.Chart.Points = key(), typed(), typed(), random.IntN(3)
			d.Chart.Curves = append(d.Chart.Curves, dimensioning.Family{Key: key(), Values: typed()})
			d.Tradeoff.XFrom, d.Tradeoff.YTo = typed(), typed()
			s.Designs = append(s.Designs, d)
		}
		s.Selected, s.Compare.Baseline = random.IntN(len(s.Designs)), random.IntN(len(s.Designs))
		roundTrip(t, s)
	}
}

func TestAStudySavedByAWindowsEditorOpens(t *testing.T) {
	data, err := os.ReadFile("testdata/version1.toml")
	must(t, err)
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(string(data), "\n", "\r\n"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	if got, err := Decode(wide); err != nil || !reflect.DeepEqual(got, version1) {
		t.Errorf("got %+v, %v", got, err)
	}
}

const head = "version = 1\n[[design]]\nmodel = 'link'\n"

var damaged = []struct{ text, want string }{
	{"", "not an Optidim study"},
	{"[package]\nversion = 1", "not an Optidim study"},
	{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"},
	{"version = 4\nnew = {{{", "version 4, and this Optidim reads up to version 3"},
	{"\nversion = 1.5", "line 2: the version must be a whole number"},
	{"version = 1", "no [[design]]"},
	{"title = 'x\nversion = 1", "line 1: "},
	{head + "name = 'Upl", "line 4: "},
	{head + "[design.inputs]\nload = 5 %", `line 5: "load = 5 %" is not valid TOML`},
	{head + "name =\u00a0'a'", "no-break space"},
	{head + `name = "data\sizes"`, "single quotes"},
	{head + "name = 'a'\nname = 'b'", "line 5: "},
	{head + "color = 2", `line 4: "color" is unknown; did you mean colour?`},
	{head + "[design.chart]\nxscale = 'log'", `line 5: "xscale" is unknown; did you mean x_scale?`},
	{head + "[design.input]\nload = 1", `line 4: "input" is unknown; did you mean inputs?`},
	{head + "hidden = 'yes'", "line 4: hidden takes true or false"},
	{head + "inputs = 3", "line 4: inputs takes a table"},
	{head + "[design.inputs]\nload = {a = 1}", "line 5: "},
	{head + "[design.chart]\ncurves = 'load'", "line 5: curves takes a list"},
	{head + "[design.chart]\ny_scale = 'lg'", `line 5: "lg" is unknown; did you mean log?`},
	{head + "[[design]]\nmodel = 'lnk'", `line 5: model: "lnk" is unknown; did you mean link?`},
	{head + "[[design]]\nmodel = 'link'\n[design.inputs]\nload = 1\nsorces = 2", `line 8: "sorces" is unknown; did you mean sources?`},
	{head + "targets = { los = 1e-9 }", `line 4: "los" is unknown; did you mean loss?`},
	{head + "inputs = { load = 1, Load = 2 }", "line 4: load is given twice"},
	{head + "solve_for = 'wavelength'", "line 4: "},
	{head + "[costs]\nfibre_km = 2", `line 5: "fibre_km" is unknown; did you mean fiber_km?`},
	{head + strings.Repeat("[[design]]\n", maxDesigns), "past the limit of 2000"},
}

func TestADamagedStudyIsRefusedWithItsLine(t *testing.T) {
	for _, c := range damaged {
		if _, err := Decode([]byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.90q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestSaveLeavesTheOldFileWhenItCouldNotBeReadBack(t *testing.T) {
	path := t.TempDir() + "/study.toml"
	must(t, Save(path, version1))
	if err := Save(path, Study{}); err == nil {
		t.Error("a study without designs was saved")
	}
	if got, err := Load(path); err != nil || !reflect.DeepEqual(got, version1) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestASavedStudyHoldsTheTablesThatItNames(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(folder+"/routing.csv", []byte("0,7;0,3\n0,4;0,6"), 0o600))
	inputs := map[string]string{"routing": folder + "/routing.csv"}
	must(t, Save(folder+"/study.toml", Study{Designs: []dimensioning.Design{{Model: "router", Inputs: inputs}}}))
	must(t, os.Remove(inputs["routing"]))
	got, err := Load(folder + "/study.toml")
	if err != nil || got.Designs[0].Inputs["routing"] != "0.7 0.3; 0.4 0.6" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestListsMayBeWrittenAsLists(t *testing.T) {
	got, err := Decode([]byte("version = 1\n[[design]]\nmodel = 'router'\n[design.inputs]\nload = ['50%', 0.6]\nrouting = [\n[0.7, 0.3], # first\n[0, 1],\n]"))
	if err != nil || !reflect.DeepEqual(got.Designs[0].Inputs, map[string]string{"load": "50%; 0.6", "routing": "0.7 0.3; 0 1"}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func FuzzDecode(f *testing.F) {
	data, err := os.ReadFile("testdata/version1.toml")
	must(f, err)
	f.Add(data)
	for _, c := range damaged[:len(damaged)-1] {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := Decode(data); err == nil {
			roundTrip(t, s)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	for _, n := range []int{50, 500} {
		var s Study
		for range n {
			s.Designs = append(s.Designs, version1.Designs[0])
		}
		data, err := Encode(s)
		must(b, err)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := Decode(data)
				must(b, err)
			}
		})
	}
}
