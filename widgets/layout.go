package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// Wrapped text and flowing controls are as high as their width makes them, which
// Fyne's own layouts learn only a frame later. These set the width first.

// heightAt gives an object a width and returns the height that it then needs.
func heightAt(o fyne.CanvasObject, width float32) float32 {
	if o.Size().Width != width {
		o.Resize(fyne.NewSize(width, o.Size().Height))
	}
	return o.MinSize().Height
}

// Arrange lays out every container in a tree afresh, without redrawing. Fyne does
// that by itself when a minimum size changes, but misses some when several
// change in one frame.
func Arrange(o fyne.CanvasObject) {
	if !o.Visible() {
		return
	}
	switch c := o.(type) {
	case *container.Scroll:
		Arrange(c.Content)
		settleScroll(c)
	case *fyne.Container:
		c.Layout.Layout(c.Objects, c.Size())
		before := c.MinSize()
		for _, child := range c.Objects {
			Arrange(child)
		}
		if c.MinSize() != before {
			c.Layout.Layout(c.Objects, c.Size())
		}
	}
}

// settleScroll scrolls back from past the end of content that has shrunk. Fyne leaves it there, with no scroll bar if it now fits.
func settleScroll(s *container.Scroll) {
	end := max(s.Content.MinSize().Height-s.Size().Height, 0)
	if s.Offset.Y > end || s.Content.Position().Y != -s.Offset.Y {
		s.Offset.Y = min(s.Offset.Y, end)
		s.Content.Move(fyne.NewPos(-s.Offset.X, -s.Offset.Y))
		s.Refresh()
	}
}

func shown(objects []fyne.CanvasObject) []fyne.CanvasObject {
	return slices.DeleteFunc(slices.Clone(objects), func(o fyne.CanvasObject) bool { return !o.Visible() })
}

// Column stacks objects at their natural heights. One of them, fill, which may
// be nil, takes the height that is left.
func Column(fill fyne.CanvasObject, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(column{fill}, objects...)
}

type column struct{ fill fyne.CanvasObject }

func (c column) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects = shown(objects)
	heights, spare := make([]float32, len(objects)), size.Height+theme.Padding()
	for i, o := range objects {
		if o != c.fill {
			heights[i] = heightAt(o, size.Width)
		}
		spare -= heights[i] + theme.Padding()
	}
	var y float32
	for i, o := range objects {
		if o == c.fill {
			heights[i] = max(spare, 0)
		}
		o.Move(fyne.NewPos(0, y))
		o.Resize(fyne.NewSize(size.Width, heights[i]))
		y += heights[i] + theme.Padding()
	}
}

func (column) MinSize(objects []fyne.CanvasObject) fyne.Size {
	var size fyne.Size
	for _, o := range shown(objects) {
		least := o.MinSize()
		size = fyne.NewSize(max(size.Width, least.Width), size.Height+least.Height+theme.Padding())
	}
	size.Height = max(size.Height-theme.Padding(), 0)
	return size
}

// Flow sets objects side by side, and starts a new row when one is full.
func Flow(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&flow{}, objects...)
}

type flow struct{ width float32 }

func (f *flow) arrange(objects []fyne.CanvasObject, place func(fyne.CanvasObject, fyne.Position, fyne.Size)) fyne.Size {
	var at fyne.Position
	var need fyne.Size
	for _, o := range shown(objects) {
		size := o.MinSize()
		if at.X > 0 && f.width > 0 && at.X+size.Width > f.width {
			at = fyne.NewPos(0, need.Height+theme.Padding())
		}
		place(o, at, size)
		need = need.Max(fyne.NewSize(size.Width, at.Y+size.Height))
		at.X += size.Width + 4*theme.Padding()
	}
	return need
}

func (f *flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	f.width = size.Width
	f.arrange(objects, func(o fyne.CanvasObject, at fyne.Position, size fyne.Size) {
		o.Move(at)
		o.Resize(size)
	})
}

func (f *flow) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return f.arrange(objects, func(fyne.CanvasObject, fyne.Position, fyne.Size) {})
}

// Wide gives an object a fixed width.
func Wide(width float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(wide(width), o)
}

type wide float32

func (wide) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

func (w wide) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(float32(w), objects[0].MinSize().Height)
}

// Adapting tells adapt the size of an object before it is laid out, whenever that size changes.
func Adapting(o fyne.CanvasObject, adapt func(fyne.Size)) *fyne.Container {
	return container.New(&adapting{adapt: adapt}, o)
}

type adapting struct {
	under
	adapt func(fyne.Size)
	size  fyne.Size
}

func (a *adapting) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	if size != a.size {
		a.size = size
		a.adapt(size)
	}
	objects[0].Resize(size)
}

// Capped shows content at its natural height, which is kept between least and
// what most returns; past that it scrolls.
func Capped(least float32, most func() float32, content fyne.CanvasObject) *fyne.Container {
	return Between(func() float32 { return least }, most, content)
}

// Between is Capped with a least height that may change too.
func Between(least, most func() float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(capped{least, most, content}, container.NewVScroll(content))
}

type capped struct {
	least, most func() float32
	content     fyne.CanvasObject
}

func (c capped) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	heightAt(c.content, size.Width)
	objects[0].Resize(size)
}

func (c capped) MinSize([]fyne.CanvasObject) fyne.Size {
	size := c.content.MinSize()
	return fyne.NewSize(size.Width, max(min(size.Height, c.most()), c.least()))
}
