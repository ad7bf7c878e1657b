from django import template

from accounts import people

register = template.Library()
register.simple_tag(people.password_link)
