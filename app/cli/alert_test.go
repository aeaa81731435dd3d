package cli

import (
	"errors"
	"io"
	"slices"
	"testing"
)

func TestAWindowThatCannotStartRaisesAnAlert(t *testing.T) {
	var alerts []string
	alert = func(message string) { alerts = append(alerts, message) }
	t.Cleanup(func() { alert = systemAlert })
	Main(nil, io.Discard, io.Discard, func(string) error { return nil })
	Main(nil, io.Discard, io.Discard, nil) // a build for scripts must never wait for a click
	Main(nil, io.Discard, io.Discard, func(string) error { return errors.New("no OpenGL") })
	if !slices.Equal(alerts, []string{"no OpenGL"}) {
		t.Errorf("the alerts are %q", alerts)
	}
}
