package study

import (
	"fmt"

	"github.com/pelletier/go-toml/v2"
)

// Encode writes a study as TOML. Values are kept as typed, valid or not. It
// refuses a study that [Decode] would not take back.
func Encode(s Study) ([]byte, error) {
	data, err := toml.Marshal(toFile(s))
	if err == nil {
		data = append([]byte("# An Optidim study\n"), data...)
		_, err = Decode(data)
	}
	if err != nil {
		return nil, fmt.Errorf("the study cannot be saved: %w", err)
	}
	return data, nil
}
