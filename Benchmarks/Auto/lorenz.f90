! Studies/lorenz.ode for AUTO-07p. par(1) is rho.
subroutine func(n, u, icp, par, derivatives, f, by_state, by_parameter)
  implicit none
  integer, intent(in) :: n, icp(*), derivatives
  real(8), intent(in) :: u(n), par(*)
  real(8), intent(inout) :: f(n), by_state(n, n), by_parameter(n, *)

  f(1) = 10*(u(2) - u(1))
  f(2) = (par(1) - u(3))*u(1) - u(2)
  f(3) = u(1)*u(2) - 8*u(3)/3
  if (derivatives >= 1) then
    by_state(:, 1) = [-10d0, par(1) - u(3), u(2)]
    by_state(:, 2) = [10d0, -1d0, u(1)]
    by_state(:, 3) = [0d0, -u(1), -8d0/3]
  end if
  if (derivatives >= 2) by_parameter(:, 1) = [0d0, u(1), 0d0]
end subroutine func

subroutine stpnt(n, u, par, t)
  implicit none
  integer, intent(in) :: n
  real(8), intent(inout) :: u(n), par(*), t
  u(:) = 0
  par(1) = 0.5d0
end subroutine stpnt
