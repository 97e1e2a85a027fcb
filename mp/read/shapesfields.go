package read

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"mpwalsh/mp/internal/syntax"
)

// Shapes with named fields: the objects of JSON, and the rows of a table.

// slots gives the names of each field, without their _ and -. The slots xN and yN make the point pN.
var slots = map[string]string{
	"x": "x re real re(z) zre", "y": "y im imag im(z) zim", "p": "z point",
	"xc": "cx xc centerx centrex xcenter xcentre centerre", "yc": "cy yc centery centrey ycenter ycentre centerim", "pc": "c center centre",
	"x0": "x0", "y0": "y0", "p0": "z0 p0", "x3": "x3", "y3": "y3", "p3": "z3 p3",
	"x1": "x1 xstart startx", "y1": "y1 ystart starty", "p1": "z1 p1 p start from",
	"x2": "x2 xend endx", "y2": "y2 yend endy", "p2": "z2 p2 q end to",
	"xmin": "xmin minx", "ymin": "ymin miny", "xmax": "xmax maxx", "ymax": "ymax maxy",
	"r": "r radius rad", "d": "diameter", "a": "a rx", "b": "b ry",
	"vertices": "vertices points coordinates coords endpoints corners",
	"kind":     "type kind",
	"group":    "polygon poly polygonid polyid polyline shape shapeid group component",
	"id":       "id name label", "order": "vertex index idx no nr", "note": "note notes comment comments remark remarks description",
}

func slotOf(name string) string {
	name = strings.ReplaceAll(strings.ReplaceAll(name, "_", ""), "-", "")
	for slot, names := range slots {
		if isOneOf(name, names) {
			return slot
		}
	}
	return ""
}

// fieldForms are the slots that give a shape, in the order of its arguments: the kind that they
// give on their own, and the kinds that they may be said to be.
var fieldForms = []struct{ slots, alone, kinds string }{
	{"pc r", "disc", "disc"}, {"p r", "disc", "disc"}, {"p0 r", "disc", "disc"}, {"p1 r", "disc", "disc"},
	{"pc d", "disc", "disc"}, {"p d", "disc", "disc"},
	{"pc a b", "", "ellipse"}, {"p a b", "", "ellipse"},
	{"p1 p2", "segment", "segment polyline rectangle"}, {"p0 p1", "segment", "segment polyline rectangle"}, {"p p2", "", "segment polyline rectangle"},
	{"pmin pmax", "rectangle", "rectangle"},
	{"p1 p2 p3", "", "polygon polyline arc"},
	{"vertices", "polygon", "polygon polyline segment rectangle arc"},
	{"p", "polygon", "polygon polyline segment rectangle arc"},
}

// shapeRecord is a shape, or one vertex.
type shapeRecord struct {
	at               syntax.Token
	kind             string // a name of shapeKinds, if one is stated
	group, id, order string
	values           map[string]entry // by slot
}

// objects reads an object or an array of them, which may be known to be of a kind.
func (r *shapeReader) objects(e entry, kind string) {
	switch {
	case r.Err != nil:
	case e.list != nil && len(e.list.entries) > 0 && !slices.ContainsFunc(e.list.entries, func(e entry) bool { return e.fields == nil }):
		if slices.ContainsFunc(e.list.entries, isKeyed) {
			for _, item := range e.list.entries {
				r.objects(item, kind)
			}
		} else {
			r.records(e.list.entries, kind)
		}
	case e.fields == nil:
		r.Reject(e.at, `an object should stand here, such as {"center": [0, 0], "radius": 1}`)
	case isKeyed(e):
		for _, f := range e.fields {
			r.keyed(f, kind)
		}
	default:
		r.records(transposed(e), kind)
	}
}

// isKeyed reports whether each key of an object names what it holds, as in {"disc": ["0", "1"]}.
func isKeyed(e entry) bool {
	return !slices.ContainsFunc(e.fields, func(f field) bool {
		return f.name != "shapes" && shapeKinds[strings.TrimSuffix(f.name, "s")] == "" || f.value.list == nil && f.value.fields == nil
	})
}

func (r *shapeReader) keyed(f field, outer string) {
	kind, isPlural := strings.CutSuffix(f.name, "s")
	switch v := f.value; {
	case outer != "":
		r.Reject(f.at, "the kind of this shape is given twice")
	case f.name == "shapes":
		r.objects(v, "")
	case v.list == nil || isPlural && len(v.list.entries) > 0 && v.list.entries[0].fields != nil:
		r.objects(v, kind)
	case isPlural && len(v.list.entries) > 0:
		for _, item := range v.list.entries {
			r.keyed(field{kind, item.at, item}, "")
		}
	default:
		r.call(f.at, kind, v.list.entries)
	}
}

// transposed makes records of an object whose fields are columns, as in {"x": […], "y": […]}.
func transposed(e entry) []entry {
	x, _ := lookUp(e.fields, "x")
	if depth(x) != 1 {
		return []entry{e}
	}
	records := make([]entry, len(x.list.entries))
	for i := range records {
		records[i].at = x.list.entries[i].at
		for _, f := range e.fields[:min(len(e.fields), maxColumns)] {
			if f.value.list != nil && len(f.value.list.entries) != len(records) {
				return []entry{e}
			} else if f.value.list != nil {
				f.value = f.value.list.entries[i]
			}
			records[i].fields = append(records[i].fields, f)
		}
	}
	return records
}

// sorted puts the fields of a record in their slots. Where its kind is stated, those that it does not need may be empty.
func (r *shapeReader) sorted(e entry, kind string) shapeRecord {
	s := shapeRecord{at: e.at, kind: kind, values: map[string]entry{}}
	if format, _ := lookUp(e.fields, "format"); strings.HasPrefix(r.setting(format), "mpwalsh/") {
		r.Reject(e.at, "this is a certificate; give it to --set")
	}
	for _, f := range e.fields {
		slot, word := slotOf(f.name), strings.TrimSpace(r.setting(f.value))
		if f.name == "shape" && f.value.node == nil {
			slot = "kind"
		}
		_, repeated := s.values[slot]
		switch s.values[slot] = f.value; {
		case slot == "":
			r.Reject(f.at, "%.30q is no known column or field of a shape; remove it, or name it as in x,y,r or x1,y1,x2,y2 or polygon,x,y", f.name)
		case repeated && slot != "note" && (slot != "id" || !slices.ContainsFunc(e.fields, isSize)):
			r.Reject(f.at, "this column or field says again what another says; keep one")
		case slot == "kind" && (shapeKinds[word] == "" || kind != "" && shapeKinds[word] != shapeKinds[kind]):
			r.Reject(f.value.at, "%.30q is no kind of shape that can stand here; there are disc, segment, ellipse, polygon, rectangle, polyline and arc", word)
		case slot == "kind":
			s.kind = word
		case slot == "group" && f.value.isEmpty():
			r.Reject(f.value.at, "this cell is empty; say in each row which shape it belongs to")
		case slot == "group":
			if s.group = word; strings.HasPrefix(f.name, "poly") {
				s.kind = cmp.Or(s.kind, shapeKinds[f.name], "polygon")
			}
		case slot == "id":
			s.id = word
		case slot == "order":
			s.order = word
		}
	}
	maps.DeleteFunc(s.values, func(slot string, e entry) bool {
		return isOneOf(slot, "kind group id order note") || s.kind != "" && e.isEmpty()
	})
	r.joinCoordinates(s.values)
	return s
}

// isSize reports whether a field shows that its record is a whole shape, so that its ids group nothing.
func isSize(f field) bool {
	return isOneOf(slotOf(f.name), "r d a x1 p1 xmin vertices") && !f.value.isEmpty()
}

func (r *shapeReader) joinCoordinates(values map[string]entry) {
	for _, n := range []string{"", "c", "0", "1", "2", "3", "min", "max"} {
		x, hasX := values["x"+n]
		y, hasY := values["y"+n]
		if p, hasPoint := values["p"+n]; hasPoint {
			values["p"+n] = r.point(p)
		} else if hasX && hasY {
			values["p"+n] = r.coordinates(x.at, []entry{x, y})
			delete(values, "x"+n)
			delete(values, "y"+n)
		}
	}
}

// records adds a shape for each record, or for each run of vertices.
func (r *shapeReader) records(records []entry, kind string) {
	var vertices []shapeRecord
	for i := 0; i < len(records) && r.Err == nil; i++ {
		s := r.sorted(records[i], kind)
		name, arguments := r.formOf(s)
		_, isList := s.values["vertices"]
		if _, isVertex := s.values["p"]; isVertex && len(s.values) == 1 {
			vertices = append(vertices, s)
			continue
		}
		r.vertexRecords(vertices)
		switch vertices = nil; {
		case r.Err != nil:
		case isList && name == "polygon" && depth(arguments[0]) == 3: // as GeoJSON has it
			r.ringLists(s.at, arguments[0])
		case isList:
			r.outline(s.at, s.kind, r.pointList(arguments[0]))
		default:
			r.path(s.at, name, arguments)
		}
	}
	r.vertexRecords(vertices)
}

func (r *shapeReader) ringLists(at syntax.Token, e entry) {
	var rings [][]entry
	for _, ring := range e.list.entries {
		if rings = append(rings, r.pointList(ring)); depth(ring) != 2 {
			r.Reject(ring.at, "a ring is a list of pairs")
		}
	}
	r.rings(at, rings)
}

// formOf returns the name and the arguments that the slots of a record give.
func (r *shapeReader) formOf(s shapeRecord) (name string, arguments []entry) {
	for _, form := range fieldForms {
		needed := strings.Fields(form.slots)
		if len(needed) != len(s.values) || slices.ContainsFunc(needed, func(slot string) bool { _, has := s.values[slot]; return !has }) {
			continue
		}
		if name = cmp.Or(s.kind, form.alone); !isOneOf(shapeKinds[name], form.kinds) || isOneOf(name, "interval realrange") {
			r.Reject(s.at, "these fields need a type or kind, which may be: %s", strings.ReplaceAll(form.kinds, " ", ", "))
		}
		for _, slot := range needed {
			e := s.values[slot]
			if slot == "d" && e.node != nil {
				e.node = syntax.Half(e.node)
			}
			arguments = append(arguments, e)
		}
		return name, arguments
	}
	r.Reject(s.at, "these columns or fields give no shape, or a cell is empty; give x,y,r or center,radius or x1,y1,x2,y2 or polygon,x,y")
	return "", nil
}
