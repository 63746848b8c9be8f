// Package lifehistory builds a whole simulated stock from a few growth
// parameters, for testing data-limited rules (ICES 2013). What is not given
// comes from the relations across species of Gislason et al. (2008, 2010), so
// lengths must be in centimetres.
package lifehistory
