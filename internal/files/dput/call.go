package dput

import (
	"slices"

	"github.com/fishref/fishref/internal/files/robject"
)

// builder returns what parses the arguments of a function that only builds data, or nil.
func (p *parser) builder(function string) func() (*robject.Object, error) {
	empty := func(kind robject.Kind) func() (*robject.Object, error) {
		return func() (*robject.Object, error) { return p.emptyVector(kind) }
	}
	switch function {
	case "c":
		return p.combine
	case "list", "pairlist":
		return p.list
	case "structure":
		return p.structure
	case "new":
		return p.instance
	case "numeric", "double", "integer":
		return empty(robject.Numeric)
	case "logical":
		return empty(robject.Logical)
	case "character":
		return empty(robject.Text)
	}
	return nil
}

// eachArgument calls a parser at the value of each argument, up to the closing bracket.
func (p *parser) eachArgument(parse func(name string) error) error {
	if p.accept(")") {
		return nil
	}
	for {
		name, _ := p.nameBefore("=")
		if err := parse(name); err != nil {
			return err
		}
		if p.accept(")") {
			return nil
		}
		if !p.accept(",") {
			return p.unexpected("a comma or a closing bracket")
		}
	}
}

type argument struct {
	name  string
	value *robject.Object
}

func (p *parser) arguments() ([]argument, error) {
	var arguments []argument
	err := p.eachArgument(func(name string) error {
		value, err := p.value()
		arguments = append(arguments, argument{name: name, value: value})
		return err
	})
	return arguments, err
}

func (p *parser) list() (*robject.Object, error) {
	items, err := p.arguments()
	if err != nil {
		return nil, err
	}
	return listOf(items), nil
}

func listOf(items []argument) *robject.Object {
	list := &robject.Object{Kind: robject.List}
	var names []string
	for _, item := range items {
		list.Items = append(list.Items, item.value)
		names = append(names, item.name)
	}
	if slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		list.Attributes = namesAttribute(names)
	}
	return list
}

func namesAttribute(names []string) []robject.Attribute {
	return []robject.Attribute{{Name: "names", Value: &robject.Object{Kind: robject.Text, Strings: names}}}
}

// combine parses c(), whose arguments are constants and ranges in all that is written as data.
func (p *parser) combine() (*robject.Object, error) {
	var v vector
	err := p.eachArgument(func(name string) error {
		c, isConstant, err := p.constant()
		if err != nil {
			return err
		}
		if !isConstant {
			return p.unexpected("a number or a text")
		}
		return p.addConstant(&v, name, c)
	})
	if err != nil {
		return nil, err
	}
	return v.object(), nil
}

// emptyVector parses numeric(0) and the like. With another length it is code.
func (p *parser) emptyVector(kind robject.Kind) (*robject.Object, error) {
	arguments, err := p.arguments()
	if err != nil {
		return nil, err
	}
	for _, a := range arguments {
		if length, ok := a.value.Int(); !ok || length != 0 {
			kind = robject.Opaque
		}
	}
	return &robject.Object{Kind: kind}, nil
}

func (p *parser) structure() (*robject.Object, error) {
	arguments, err := p.arguments()
	if err != nil {
		return nil, err
	}
	if len(arguments) == 0 {
		return nil, p.errorf("a structure holds nothing")
	}
	o := arguments[0].value
	if o == nil {
		o = &robject.Object{Kind: robject.List}
	}
	return o, p.setAttributes(o, arguments[1:])
}

// instance parses new("Class", ...). Its slots become attributes of its data, if it has any.
func (p *parser) instance() (*robject.Object, error) {
	arguments, err := p.arguments()
	if err != nil {
		return nil, err
	}
	if len(arguments) == 0 || arguments[0].value.Text() == "" {
		return nil, p.errorf("an object has no class")
	}
	o := &robject.Object{Kind: robject.S4}
	slots := []argument{{name: "class", value: arguments[0].value}}
	for _, a := range arguments[1:] {
		switch {
		case a.name != "" && a.name != ".Data":
			slots = append(slots, a)
		case a.value != nil:
			o = a.value
		}
	}
	return o, p.setAttributes(o, slots)
}

// olderNames are how R wrote some attributes before version 4, as ADMB2R still does.
var olderNames = map[string]string{
	".Names":    "names",
	".Dim":      "dim",
	".Dimnames": "dimnames",
	".Label":    "levels",
	".Tsp":      "tsp",
}

func (p *parser) setAttributes(o *robject.Object, attributes []argument) error {
	const mostAttributes = 1000 // as each is looked for among the rest
	for _, a := range attributes {
		if current, isOlder := olderNames[a.name]; isOlder {
			a.name = current
		}
		// Fewer names are padded, as R pads them. With more, some of the data have been lost.
		length := len(o.Items) + len(o.Numbers) + len(o.Strings)
		isVector := o.Kind != robject.Opaque && o.Kind != robject.S4
		switch {
		case a.name == "":
			return p.errorf("an attribute has no name")
		case a.name == "names" && isVector && len(a.value.Texts()) > length:
			return p.errorf("there are %d names for %d values", len(a.value.Texts()), length)
		case len(o.Attributes) == mostAttributes:
			return p.errorf("an object has more than %d attributes", mostAttributes)
		}
		o.Attributes = slices.DeleteFunc(o.Attributes, func(old robject.Attribute) bool { return old.Name == a.name })
		if a.value != nil {
			o.Attributes = append(o.Attributes, robject.Attribute{Name: a.name, Value: a.value})
		}
	}
	return nil
}
