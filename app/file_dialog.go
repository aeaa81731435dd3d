package app

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"optidim/app/internal/chooser"
	"optidim/dimensioning"
	"optidim/widgets"
)

// tableExtensions are the files that hold a table of numbers or a trace.
var tableExtensions = []string{".csv", ".tsv", ".txt", ".dat", ".xlsx", ".pcap", ".pcapng", ".cap", ".tr", ".log", ".cdf", ".gz"}

var formatLabels = map[string]string{
	".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing", ".csv": "CSV data", ".xlsx": "Excel workbook",
}

// fileDialog asks for a path.
type fileDialog struct {
	*modal
	chooser    *chooser.Chooser
	extensions []string
}

// newFileDialog lists the files with these extensions. Extra, which may be nil,
// stands under the name.
func (all *dialogs) newFileDialog(title, name string, extra fyne.CanvasObject, extensions ...string) *fileDialog {
	folder := all.settings.Folder
	if !chooser.IsFolder(folder) {
		folder, _ = os.Getwd() // the chooser says so if it cannot be listed
	}
	d := &fileDialog{chooser: chooser.New(folder, name, extensions...), extensions: extensions}
	body := widgets.Column(d.chooser.Content, d.chooser.Content)
	if extra != nil {
		body.Add(extra)
	}
	d.modal = all.newModal(title, body)
	return d
}

// open shows the dialog. It stays open, saying why, while use refuses the path.
func (d *fileDialog) open(verb string, use func(path string) error) {
	d.run(verb, func(path string) { d.finish(path, use) })
}

// choose shows the dialog, and calls next with an existing file once it has closed.
func (d *fileDialog) choose(verb string, next func(path string)) {
	d.open(verb, func(path string) error {
		_, err := os.Stat(path)
		if err == nil {
			d.onClosed = func() { next(path) }
		}
		return err
	})
}

// save is open for a file to be written. A name without one of the extensions
// gets the first, and replacing a file is confirmed.
func (d *fileDialog) save(verb string, use func(path string) error) {
	d.run(verb, func(path string) {
		if !slices.Contains(d.extensions, strings.ToLower(filepath.Ext(path))) {
			path += d.extensions[0]
		}
		if !chooser.IsFolder(filepath.Dir(path)) {
			d.refuse("there is no folder " + filepath.Dir(path))
			return
		}
		if _, err := os.Stat(path); err != nil {
			d.finish(path, use)
			return
		}
		d.dialogs.ask("Replace "+filepath.Base(path)+"?", "There is already a file of this name in "+filepath.Dir(path)+".",
			choice{"Cancel", func() {}}, choice{"Replace", func() { d.finish(path, use) }})
	})
}

func (d *fileDialog) run(verb string, chosen func(path string)) {
	d.chooser.OnChosen = func() {
		if path, ok := d.chooser.Path(); ok {
			chosen(path)
		}
	}
	d.show(fyne.NewSize(640, 480), d.chooser.Name, d.cancelButton(), mainButton(verb, d.chooser.OnChosen))
}

func (d *fileDialog) finish(path string, use func(path string) error) {
	if err := use(path); err != nil {
		d.message.Set(err.Error(), d.message.Colour) // it may start with a file's name, which takes no capital
		d.message.Show()
		d.popUp.Refresh()
		return
	}
	d.dialogs.settings.Folder = filepath.Dir(path)
	saveSettings(d.dialogs.settings, d.dialogs.status)
	d.close()
}

// offerFormats adds a list of the extensions, which sets that of the name.
func (d *fileDialog) offerFormats() {
	var options []dimensioning.Option
	for _, extension := range d.extensions {
		options = append(options, dimensioning.Option{Key: extension, Label: formatLabels[extension]})
	}
	picker := widgets.NewPicker(func(extension string) {
		name := d.chooser.Name.Text
		if slices.Contains(d.extensions, strings.ToLower(filepath.Ext(name))) {
			name = strings.TrimSuffix(name, filepath.Ext(name))
		}
		d.chooser.Name.Display(name + extension)
		at := slices.Index(d.extensions, extension)
		d.extensions[0], d.extensions[at] = d.extensions[at], d.extensions[0]
	})
	picker.Display(options, d.extensions[0])
	d.chooser.OnNamed = func(name string) {
		if extension := strings.ToLower(filepath.Ext(name)); slices.Contains(d.extensions, extension) {
			picker.Display(options, extension)
		}
	}
	d.tools = labelled("Format", picker)
}
