// Package chooser lets the user pick a file.
package chooser

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/widgets"
)

// Chooser picks a path by browsing or typing. Unlike Fyne's file dialogs it
// opens no file, so a save can be atomic.
type Chooser struct {
	// Content is what to place in a dialog.
	Content fyne.CanvasObject

	// Name holds a file name in the folder shown, or a whole path.
	Name *widgets.Entry

	// OnChosen is called when the user presses Enter on a name, or clicks a file twice.
	OnChosen func()

	// OnNamed, if set, is told each name that the user types or clicks.
	OnNamed func(name string)

	folder     string
	extensions []string
	entries    []folderEntry
	place      *widgets.Paragraph
	list       *widgets.List
}

type folderEntry struct {
	name     string
	isFolder bool
}

// New starts in a folder and lists the files with these extensions, such as ".toml".
func New(folder, name string, extensions ...string) *Chooser {
	c := &Chooser{extensions: extensions, place: widgets.NewParagraph("", widgets.Muted)}
	c.Name = widgets.NewEntry(func(name string) {
		if c.OnNamed != nil {
			c.OnNamed(name)
		}
	})
	c.place.OneLine, c.place.KeepEnd = true, true
	c.Name.Display(name)
	c.Name.OnSubmitted = func(string) { c.OnChosen() }
	c.list = widgets.NewList(
		func() int { return len(c.entries) },
		func() fyne.CanvasObject {
			label := widget.NewLabel("")
			label.Truncation = fyne.TextTruncateEllipsis
			return container.NewBorder(nil, nil, widget.NewIcon(nil), nil, label)
		},
		func(i int, o fyne.CanvasObject) {
			icon, parts := theme.FileIcon(), o.(*fyne.Container).Objects
			if c.entries[i].isFolder {
				icon = theme.FolderIcon()
			}
			parts[0].(*widget.Label).SetText(c.entries[i].name)
			parts[1].(*widget.Icon).SetResource(icon)
		})
	c.list.OnSelected = c.onSelected
	up := widgets.NewButton("Up", theme.MoveUpIcon(), func() { c.browse(filepath.Dir(c.folder)) })
	home := widgets.NewButton("Home", theme.HomeIcon(), func() { c.browse(c.resolve("~")) })
	c.Content = widgets.Column(c.list,
		container.NewBorder(nil, nil, container.NewHBox(up, home), nil, c.place), c.list,
		container.NewBorder(nil, nil, widgets.NewCaption("File name"), nil, c.Name))
	c.browse(folder)
	return c
}

func (c *Chooser) onSelected(i int) {
	c.list.UnselectAll()
	switch entry := c.entries[i]; {
	case entry.isFolder:
		c.browse(filepath.Join(c.folder, entry.name))
	case c.Name.Text == entry.name:
		c.OnChosen()
	default:
		c.Name.SetText(entry.name)
	}
}

func (c *Chooser) browse(folder string) {
	c.list.Rewind()
	c.folder, c.entries = folder, nil
	c.place.Set(folder, widgets.Muted)
	listed, err := os.ReadDir(folder)
	if err != nil {
		c.place.Set(fmt.Sprintf("%s cannot be listed", folder), theme.ColorNameError)
	}
	var files []folderEntry
	for _, e := range listed {
		name := e.Name()
		switch {
		case strings.HasPrefix(name, "."):
		case e.IsDir() || e.Type()&os.ModeSymlink != 0 && IsFolder(filepath.Join(folder, name)):
			c.entries = append(c.entries, folderEntry{name, true})
		case slices.Contains(c.extensions, strings.ToLower(filepath.Ext(name))):
			files = append(files, folderEntry{name: name})
		}
	}
	c.entries = append(c.entries, files...)
	c.list.Refresh()
}

// IsFolder reports whether a path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (c *Chooser) resolve(name string) string {
	if home, err := os.UserHomeDir(); err == nil && (name == "~" || strings.HasPrefix(name, "~/")) {
		return filepath.Join(home, name[1:])
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(c.folder, name)
}

// Path returns the file that is named. If the name is a folder, it goes there
// instead and reports false, as it does for no name.
func (c *Chooser) Path() (string, bool) {
	path := c.resolve(strings.TrimSpace(c.Name.Text))
	if IsFolder(path) {
		c.browse(path)
		c.Name.Display("")
		return "", false
	}
	return path, true
}
