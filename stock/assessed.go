package stock

import (
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The file readers cannot import this package, which calls them. So they and the
// conversions work on a twin of Stock. The twins share the memory of their tables.

func (s Stock) assessed() assessed.Stock {
	return assessed.Stock{
		Name:            s.Name,
		Format:          string(s.Format),
		Fbar:            s.Fbar,
		PlusGroup:       s.PlusGroup,
		RecruitAge:      s.RecruitAge,
		Paired:          s.Paired,
		N:               atage.Table(s.N),
		F:               atage.Table(s.F),
		M:               atage.Table(s.M),
		Maturity:        atage.Table(s.Maturity),
		StockWeight:     atage.Table(s.StockWeight),
		FBeforeSpawning: atage.Table(s.FBeforeSpawning),
		MBeforeSpawning: atage.Table(s.MBeforeSpawning),
		Catch:           s.Catch.assessed(),
		Landings:        s.Landings.assessed(),
		Discards:        s.Discards.assessed(),
		Bycatch:         s.Bycatch.assessed(),
		Surveys:         each(s.Surveys, Survey.assessed),
		Sexes:           each(s.Sexes, Sex.assessed),
		Summary:         assessed.Summary(s.Summary),
		Columns:         each(s.Columns, func(c Column) assessed.Column { return assessed.Column(c) }),
		Lengths:         each(s.Lengths, LengthFrequency.assessed),
		CV:              s.CV,
		NumbersCV:       s.NumbersCV,
		Reported:        s.Reported,
		Notes:           s.Notes,
	}
}

func stockOf(s assessed.Stock) Stock {
	return Stock{
		Name:            s.Name,
		Format:          Format(s.Format),
		Fbar:            s.Fbar,
		PlusGroup:       s.PlusGroup,
		RecruitAge:      s.RecruitAge,
		Paired:          s.Paired,
		N:               Table(s.N),
		F:               Table(s.F),
		M:               Table(s.M),
		Maturity:        Table(s.Maturity),
		StockWeight:     Table(s.StockWeight),
		FBeforeSpawning: Table(s.FBeforeSpawning),
		MBeforeSpawning: Table(s.MBeforeSpawning),
		Catch:           removalsOf(s.Catch),
		Landings:        removalsOf(s.Landings),
		Discards:        removalsOf(s.Discards),
		Bycatch:         removalsOf(s.Bycatch),
		Surveys:         each(s.Surveys, surveyOf),
		Sexes:           each(s.Sexes, sexOf),
		Summary:         Summary(s.Summary),
		Columns:         each(s.Columns, func(c assessed.Column) Column { return Column(c) }),
		Lengths:         each(s.Lengths, frequencyOf),
		CV:              s.CV,
		NumbersCV:       s.NumbersCV,
		Reported:        s.Reported,
		Notes:           s.Notes,
	}
}

func (p Removals) assessed() assessed.Removals {
	return assessed.Removals{Numbers: atage.Table(p.Numbers), Weight: atage.Table(p.Weight), F: atage.Table(p.F)}
}

func removalsOf(p assessed.Removals) Removals {
	return Removals{Numbers: Table(p.Numbers), Weight: Table(p.Weight), F: Table(p.F)}
}

func (x Sex) assessed() assessed.Sex {
	return assessed.Sex{
		Name:        assessed.SexName(x.Name),
		N:           atage.Table(x.N),
		M:           atage.Table(x.M),
		Maturity:    atage.Table(x.Maturity),
		StockWeight: atage.Table(x.StockWeight),
		Fleets:      each(x.Fleets, Fleet.assessed),
	}
}

func sexOf(x assessed.Sex) Sex {
	return Sex{
		Name:        SexName(x.Name),
		N:           Table(x.N),
		M:           Table(x.M),
		Maturity:    Table(x.Maturity),
		StockWeight: Table(x.StockWeight),
		Fleets:      each(x.Fleets, fleetOf),
	}
}

func (f Fleet) assessed() assessed.Fleet {
	return assessed.Fleet{Name: f.Name, Landings: f.Landings.assessed(), Discards: f.Discards.assessed()}
}

func fleetOf(f assessed.Fleet) Fleet {
	return Fleet{Name: f.Name, Landings: removalsOf(f.Landings), Discards: removalsOf(f.Discards)}
}

func (v Survey) assessed() assessed.Survey {
	return assessed.Survey{Name: v.Name, Index: atage.Table(v.Index), Start: v.Start, End: v.End}
}

func surveyOf(v assessed.Survey) Survey {
	return Survey{Name: v.Name, Index: Table(v.Index), Start: v.Start, End: v.End}
}

func (f LengthFrequency) assessed() assessed.LengthFrequency { return assessed.LengthFrequency(f) }

func frequencyOf(f assessed.LengthFrequency) LengthFrequency { return LengthFrequency(f) }

// each converts a list, and keeps a nil one nil.
func each[T, U any](list []T, convert func(T) U) []U {
	if list == nil {
		return nil
	}
	return stats.Map(list, convert)
}
