// Package note holds the remarks that come with an answer, or with a file that was read.
package note

import "fmt"

// Note is a remark in whole sentences.
type Note struct {
	Text string

	// Warning says that the reader may be misled, or build the wrong thing, without it. Any other note is information.
	Warning bool

	Edit *Edit // deals with a warning; may be nil
}

// Edit is a change to a design.
type Edit struct {
	Label        string            // for a button, such as "Use the exact method"
	Inputs       map[string]string // the texts to set, by the names of their keys
	BySimulation bool              // the design is then answered by simulation
	MoreTime     bool              // its simulations are allowed twice the time
}

// Info makes a note that is merely information.
func Info(format string, args ...any) Note { return Note{Text: fmt.Sprintf(format, args...)} }

// Warn makes a warning.
func Warn(format string, args ...any) Note {
	return Note{Text: fmt.Sprintf(format, args...), Warning: true}
}

// Setting returns the note with an edit that gives one input a text.
func (n Note) Setting(label, key, text string) Note {
	n.Edit = &Edit{Label: label, Inputs: map[string]string{key: text}}
	return n
}

// Simulating returns the note with an edit that has the design answered by simulation, besides any Setting.
func (n Note) Simulating() Note {
	edit := Edit{Label: "Answer by simulation"}
	if n.Edit != nil {
		edit = *n.Edit
	}
	edit.BySimulation = true
	n.Edit = &edit
	return n
}

// Infos makes information of each text.
func Infos(texts ...string) []Note {
	var notes []Note
	for _, text := range texts {
		notes = append(notes, Note{Text: text})
	}
	return notes
}

// Texts returns what the notes say.
func Texts(notes []Note) []string {
	var texts []string
	for _, n := range notes {
		texts = append(texts, n.Text)
	}
	return texts
}
