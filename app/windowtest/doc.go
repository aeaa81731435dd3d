// Package windowtest drives the built program in a real window, on a virtual
// display of its own. Its tests need Xvfb and xdotool, and the build tag "window".
package windowtest
