//go:build cgo

package main

import _ "optidim/app/internal/locale"
