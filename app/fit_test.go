package app

import (
	"testing"

	"fyne.io/fyne/v2"
)

func TestAFormThatShrinksScrollsBack(t *testing.T) {
	r := newRig(t)
	r.Resize(fyne.NewSize(1280, 620))
	r.form.onModel("router")
	r.unfold()
	r.settle()
	scroll := r.form.scroll
	scroll.ScrollToBottom()
	if scroll.Offset.Y == 0 {
		t.Fatal("the form does not scroll")
	}
	r.unfold()
	r.settle()
	if end := max(scroll.Content.MinSize().Height-scroll.Size().Height, 0); -scroll.Content.Position().Y > end {
		t.Errorf("the form stands at %g, past its end at %g", scroll.Content.Position().Y, end)
	}
	r.form.onModel("assembly")
	r.settle()
	if scroll.Offset.Y != 0 || scroll.Content.Position().Y != 0 {
		t.Errorf("the form is scrolled by %g, and stands at %g", scroll.Offset.Y, scroll.Content.Position().Y)
	}
}
