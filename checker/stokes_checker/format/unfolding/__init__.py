"""A normal form as expression trees and as a vector field, for reports and for --model."""
