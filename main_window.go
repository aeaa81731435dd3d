//go:build cgo

package main

import "optidim/app"

func init() { window = app.Run }
