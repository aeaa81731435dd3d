package assets

import (
	"bytes"
	"image/png"
	"os"
	"strings"
	"testing"
)

func TestThePackagingFilesAgreeWithTheProgram(t *testing.T) {
	for path, lines := range map[string][]string{
		"../FyneApp.toml": {`Name = "` + Name + `"`, `ID = "` + ID + `"`, `Version = "` + Version + `"`},
		"../Makefile":     {"ID := " + ID},
		ID + ".desktop":   {"Name=" + Name, "Icon=" + ID},
	} {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range lines {
			if !strings.Contains(string(data), "\n"+line+"\n") {
				t.Errorf("%s lacks the line %s", path, line)
			}
		}
	}
}

func TestTheIconHasTheSizeItIsInstalledAt(t *testing.T) {
	if c, err := png.DecodeConfig(bytes.NewReader(Icon)); err != nil || c.Width != 512 || c.Height != 512 {
		t.Errorf("got %d×%d, %v", c.Width, c.Height, err)
	}
}
