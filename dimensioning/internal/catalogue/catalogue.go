// Package catalogue lists the models. Each is declared in a package of its own.
package catalogue

import (
	"optidim/dimensioning/internal/catalogue/assembly"
	"optidim/dimensioning/internal/catalogue/fdl"
	"optidim/dimensioning/internal/catalogue/link"
	"optidim/dimensioning/internal/catalogue/loop"
	"optidim/dimensioning/internal/catalogue/node"
	"optidim/dimensioning/internal/catalogue/pool"
	"optidim/dimensioning/internal/catalogue/router"
	"optidim/dimensioning/internal/model"
)

// Problems is in the order of the menus.
var Problems = []*model.Problem{
	fdl.Problem,
	link.Problem,
	pool.Problem,
	node.Problem,
	router.Problem,
	loop.Problem,
	assembly.Problem,
}
