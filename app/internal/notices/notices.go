// Package notices holds the notices that the linked libraries and fonts require.
// Its test keeps them in step with go.mod, and "make notices" writes them anew.
package notices

import _ "embed" // the text

// Text is all the notices, as plain text.
//
//go:embed NOTICES.txt
var Text string
