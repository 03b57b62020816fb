/** A submit handler that is given the form's fields as text. */
export function onSubmit(handle: (fields: Record<string, string>) => unknown): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault()
    const fields: Record<string, string> = {}
    new FormData(event.target as HTMLFormElement).forEach(
      (value, name) => (fields[name] = String(value).trim()),
    )
    handle(fields)
  }
}
